#include "core/inputs.hpp"

#include <algorithm>
#include <mutex>
#include <tuple>

namespace wend {
namespace {
std::mutex inputs_turn;
std::vector<Input> inputs;
}  // namespace

void record_input(const Input& input) {
  const std::scoped_lock lock(inputs_turn);
  std::erase_if(inputs, [&](const Input& old) {
    return std::tie(old.file, old.role, old.read) == std::tie(input.file, input.role, input.read);
  });
  inputs.push_back(input);
}

std::vector<Input> recorded_inputs() {
  const std::scoped_lock lock(inputs_turn);
  return inputs;
}

}  // namespace wend
