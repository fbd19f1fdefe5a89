#include "core/fitted.hpp"

namespace wend {

double fitted(const char* /*name*/, double value) { return value; }

}  // namespace wend
