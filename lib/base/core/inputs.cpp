#include "core/inputs.hpp"

#include <algorithm>
#include <mutex>
#include <tuple>

#include "core/job.hpp"

namespace wend {
namespace {
struct RecordedInputs {
  std::mutex turn;
  std::vector<Input> all;
};
}  // namespace

void record_input(const Input& input) {
  auto& [turn, inputs] = job_local<RecordedInputs>();
  const std::scoped_lock lock(turn);
  std::erase_if(inputs, [&](const Input& old) {
    return std::tie(old.file, old.role, old.read) == std::tie(input.file, input.role, input.read);
  });
  inputs.push_back(input);
}

std::vector<Input> recorded_inputs() {
  auto& [turn, inputs] = job_local<RecordedInputs>();
  const std::scoped_lock lock(turn);
  return inputs;
}

}  // namespace wend
