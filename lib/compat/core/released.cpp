#include "core/parallel.hpp"

namespace wend {

void Team::share(const char* label, std::size_t count,
                 const std::function<void(std::size_t)>& work) const {
  distribute(label, count, work);
}

}  // namespace wend
