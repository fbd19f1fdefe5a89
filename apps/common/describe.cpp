// The options, told to people and to programs.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "common/option.hpp"
#include "core/text.hpp"
#include "io/provenance.hpp"

namespace wend {

namespace {
std::string spelling(const Option& option) {
  if (option.positional) return option.value_name + (option.parameter.is_list() ? "..." : "");
  return trim(fmt::format("{}--{} {}", option.name == "output" ? "-o, " : "", option.name,
                          option.value_name));
}

std::string explanation(const Option& option) {
  std::string text = option.help;
  if (!option.parameter.choices.empty()) text += ": " + join(option.parameter.choices);
  if (!option.fallback.empty()) text += " (default " + option.fallback + ")";
  return option.parameter.is_list() && !option.positional ? text + "; may be repeated" : text;
}

std::string synopsis(const About& about, const std::vector<Option>& options) {
  std::string text = "wend " + about.name;
  for (const Option& option : options)
    if (option.is_needed())
      text += " " + (option.name == "output" ? "-o " + option.value_name : spelling(option));
  return text + " [OPTION]...";
}

/// The main options, then each group in the order of its first option.
std::vector<Option> grouped(std::vector<Option> options) {
  std::vector<std::string> groups{""};
  for (const Option& option : options) groups.push_back(option.group);
  std::ranges::stable_sort(
      options, {}, [&](const Option& option) { return std::ranges::find(groups, option.group); });
  return options;
}

/// In the order of `JobParameter::Kind`.
constexpr std::array kKindNames{"flag",       "integer",    "number",   "text",      "choice",
                                "crs",        "point",      "raster",   "vector",    "file",
                                "new-raster", "new-vector", "new-file", "new-folder"};

std::string roff(const std::string& text) {
  std::string escaped = "\\&";
  for (const char c : text)
    escaped += c == '-' || c == '\\' ? std::string{'\\', c} : std::string{c};
  return escaped;
}
}  // namespace

std::string help_text(const About& about, const std::vector<Option>& options) {
  constexpr std::size_t kIndent = 29;
  constexpr std::size_t kWidth = 100;
  std::string text = fmt::format("Usage: {}\n\n{}.\n\n", synopsis(about, options), about.purpose);
  std::string group;
  for (const Option& option : grouped(options)) {
    if (std::exchange(group, option.group) != option.group) text += fmt::format("\n{}:\n", group);
    std::string line = fmt::format("  {:{}}", spelling(option), kIndent - 2);
    for (const std::string& word : split(explanation(option), ' ')) {
      if (line.size() + word.size() >= kWidth)
        text += std::exchange(line, std::string(kIndent, ' ')) + "\n";
      line += " " + word;
    }
    text += line + "\n";
  }
  return fmt::format("{}\nExample:\n  {}\n", text, about.example);
}

std::string manual_page(const About& about, const std::vector<Option>& options) {
  std::string page = fmt::format(
      ".TH WEND-{0} 1 \"\" \"Wend {1}\"\n.SH NAME\nwend-{0} \\- {2}\n.SH SYNOPSIS\n{3}\n.SH "
      "OPTIONS\n",
      about.name, version(), about.purpose, roff(synopsis(about, options)));
  std::string group;
  for (const Option& option : grouped(options)) {
    if (std::exchange(group, option.group) != option.group) page += fmt::format(".SS {}\n", group);
    page += fmt::format(".TP\n.B {}\n{}\n", roff(spelling(option)), roff(explanation(option)));
  }
  return fmt::format(
      "{}.SH EXAMPLE\n{}\n.SH EXIT STATUS\n0 on success, 1 when the work fails, 2 on wrong "
      "usage.\n.SH SEE ALSO\n.BR wend (1)\n",
      page, roff(about.example));
}

std::string json_description(const About& about, const std::vector<Option>& options) {
  std::vector<Summary> rows;
  for (const Option& option : options)
    if (!option.common)
      rows.push_back(
          Summary()
              .add("name", option.name)
              .add("kind", kKindNames.at(static_cast<std::size_t>(option.parameter.kind)))
              .add("group", option.group)
              .add("value", option.value_name)
              .add("help", option.help)
              .add("default", option.fallback)
              .add("choices", option.parameter.choices)
              .add("required", option.is_needed())
              .add("positional", option.positional)
              .add("repeated", option.parameter.is_list()));
  return Summary()
             .add("name", about.name)
             .add("purpose", about.purpose)
             .add("example", about.example)
             .add("options", rows)
             .json() +
         "\n";
}

}  // namespace wend
