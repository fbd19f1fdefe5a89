#pragma once

#include <string>
#include <vector>

#include "run/parameter.hpp"

namespace wend {

/// A parameter as a tool offers it. From this come its parsing, help, manual page and QGIS form.
struct Option {
  JobParameter parameter;
  std::string value_name;
  std::string help;
  std::string group;  ///< Its heading in the help; empty for the few main options.
  std::string name = parameter.key();
  std::string fallback{};  ///< The default, as it would be typed.
  bool positional = false;
  /// Of the words without a flag, as a wildcard after its own flag gives.
  bool takes_the_rest = false;
  bool common = false;  ///< Every tool has it, and it does not change the result.
  bool expected_in_config = false;
  std::vector<std::string> given{};
  std::string origin{};  ///< "FILE: line N: " if a config file gave it.

  /// A tool has no use for a temporary output.
  bool is_needed() const { return parameter.needed || !parameter.temporary_name.empty(); }
  bool is_flag() const { return parameter.kind == JobParameter::Kind::kFlag; }
  Option& argument() {
    positional = true;
    return *this;
  }
};

struct About {
  std::string name;
  std::string purpose;
  std::string example;
};

std::string help_text(const About& about, const std::vector<Option>& options);
std::string manual_page(const About& about, const std::vector<Option>& options);
std::string json_description(const About& about, const std::vector<Option>& options);

/// Fills each option's `given` from the command line, then from the file that --config names.
void parse_arguments(int argc, char** argv, const std::string& tool, std::vector<Option>& options);

/// Gives each parameter the values that were given for it.
void apply_options(const std::vector<Option>& options);

}  // namespace wend
