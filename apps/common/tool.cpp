#include "common/tool.hpp"

#include "common/flags.hpp"
#include "core/text.hpp"

namespace wend {

Option& Tool::add(const JobParameter& parameter, std::string_view value_name,
                  std::string_view help) {
  Option& option = options_.emplace_back(
      Option{parameter, std::string(value_name), with_flags(std::string(help)), group_});
  const std::string value = join(parameter.texts());
  option.fallback = value.empty() || value == "0" ? parameter.usual : value;
  writes_rasters_ = writes_rasters_ || parameter.kind == JobParameter::Kind::kNewRaster;
  return option;
}

void Tool::adopt(const Tool& other, std::string_view names) {
  for (const Option& theirs : other.options_)
    if (is_one_of(theirs.name, names))
      add(parameters_.named(theirs.parameter.name), theirs.value_name, theirs.help);
}

void Tool::expect_in_config(std::string_view names) {
  for (Option& option : options_) option.expected_in_config = is_one_of(option.name, names);
}

const Option* Tool::find(const std::string& name) const {
  const auto found = std::ranges::find(options_, name, &Option::name);
  return found == options_.end() ? nullptr : &*found;
}

}  // namespace wend
