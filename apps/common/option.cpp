#include "common/option.hpp"

#include <boost/program_options.hpp>

#include "common/tool_list.hpp"
#include "core/error.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table.hpp"

namespace wend {

namespace po = boost::program_options;

namespace {

using Texts = std::vector<std::string>;

std::string british(const std::string& name) { return name == "neighbors" ? "neighbours" : name; }

std::string suggestion(const std::string& name, const std::vector<Option>& options,
                       const std::string& prefix) {
  Texts names;
  for (const Option& option : options) names.push_back(option.name);
  return did_you_mean(name, names, prefix);
}

/// What stands after the equals sign: within its quotes, or up to a comment.
std::string value_in(const std::string& text, const std::string& where) {
  for (const auto& [open, close] :
       {std::pair<std::string, std::string>("\"", "\""), {"'", "'"}, {"\u201c", "\u201d"}}) {
    if (!text.starts_with(open)) continue;
    for (std::size_t end = text.find(close, open.size()); end != std::string::npos;
         end = text.find(close, end + 1))
      if (const std::string rest = trim(text.substr(end + close.size()));
          rest.empty() || rest[0] == '#' || rest[0] == ';')
        return text.substr(open.size(), end - open.size());
    if (open != "'") throw UsageError("{}the quote is not closed", where);
  }
  for (std::size_t i = 0; i < text.size(); ++i)
    if ((text[i] == '#' || text[i] == ';') &&
        (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\t' || to_number(text.substr(0, i))))
      return trim(text.substr(0, i));
  return text;
}

/// Lines of `name = value`. A section named after another tool is that tool's.
void read_config(const std::string& path, const std::string& tool, std::vector<Option>& options) {
  std::string text = decode_text(path, read_file(path));
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  int number = 0;
  bool ours = true;
  for (const std::string& line : split(text, '\n')) {
    const std::string where = fmt::format("{}: line {}: ", path, ++number);
    if (line.empty() || line[0] == '#' || line[0] == ';' || line.starts_with("//")) continue;
    if (line[0] == '[') {
      const auto words = words_in(line.substr(0, line.find(']')));
      ours = std::ranges::none_of(
                 kTools, [&](const ListedTool& any) { return has_one_of(words, any.name); }) ||
             has_one_of(words, tool) || (tool == "calibrate" && has_one_of(words, "network"));
      continue;
    }
    if (!ours) continue;
    const std::size_t equals =
        line.find('=') != std::string::npos ? line.find('=') : line.find(':');
    std::string name = lower(trim(line.substr(0, std::min(equals, line.find_first_of("#;")))));
    name.erase(0, name.find_first_not_of('-'));
    std::ranges::replace_if(
        name, [](char c) { return c == '_' || c == ' '; }, '-');
    const auto option = std::ranges::find(options, british(name), &Option::name);
    if (option == options.end())
      throw UsageError("{}there is no option '{}'{}", where, name, suggestion(name, options, ""));
    if (equals == std::string::npos && !option->is_flag())
      throw UsageError("{}give '{} = VALUE'", where, name);
    if (!option->given.empty() && option->origin.empty()) continue;  // The command line wins.
    option->given.push_back(
        equals == std::string::npos ? "true" : value_in(trim(line.substr(equals + 1)), where));
    option->origin = where;
  }
}

/// A comma parts the numbers of a list. In a single number it is the decimal mark, unless it could
/// mark thousands.
std::vector<std::string> numbers_given(const Option& option) {
  std::vector<std::string> numbers;
  for (const std::string& text : option.given) {
    const auto parts = split(text, ',');
    if (option.parameter.is_list())
      numbers.insert(numbers.end(), parts.begin(), parts.end());
    else
      numbers.push_back(
          parts.size() == 2 && (parts[1].size() != 3 || parts[0] == "0") ? join(parts, ".") : text);
  }
  return numbers;
}

void apply(const Option& option) {
  using enum JobParameter::Kind;
  const JobParameter& parameter = option.parameter;
  if (option.is_needed() && option.given.empty())
    throw UsageError("`{}` is missing: {}", parameter.name, option.help);
  if (!parameter.is_list() && option.given.size() > 1)
    throw UsageError("`{}` is given more than once", parameter.name);
  for (const std::string& text : parameter.is_numeric() ? numbers_given(option) : option.given)
    parameter.set(parameter.kind == kText     ? decode_text("--" + option.name, text)
                  : parameter.kind == kChoice ? lower(text)
                                              : text);
}

}  // namespace

void apply_options(const std::vector<Option>& options) {
  for (const Option& option : options) {
    try {
      apply(option);
    } catch (const UsageError& error) {
      throw UsageError("{}{}", option.origin, error.what());
    }
  }
}

namespace {
/// A point west of Greenwich starts with a minus, and is no option.
std::vector<boost::program_options::option> take_negative_number(Texts& arguments) {
  const std::string& first = arguments.front();
  if (first.size() < 2 || first[0] != '-' || first[1] < '0' || first[1] > '9' ||
      first.find(',') == std::string::npos)
    return {};
  boost::program_options::option argument;
  argument.value = argument.original_tokens = {first};
  arguments.erase(arguments.begin());
  return {argument};
}
}  // namespace

void parse_arguments(int argc, char** argv, const std::string& tool, std::vector<Option>& options) {
  po::options_description known;
  po::positional_options_description positions;
  for (const Option& option : options) {
    std::string names = option.name;
    if (option.name == "output" || option.name == "help") names += "," + names.substr(0, 1);
    if (option.is_flag())
      known.add_options()(names.c_str(), "");
    else
      known.add_options()(names.c_str(), po::value<Texts>());
    if (option.name == "neighbours") known.add_options()("neighbors", po::value<Texts>());
    if (option.positional || option.takes_the_rest)
      positions.add(option.name.c_str(), option.parameter.is_list() ? -1 : 1);
  }
  try {
    const po::parsed_options parsed =
        po::command_line_parser(argc, argv)
            .options(known)
            .positional(positions)
            .extra_style_parser(take_negative_number)
            .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
            .run();
    for (const po::option& found : parsed.options)
      std::ranges::find(options, british(found.string_key), &Option::name)
          ->given.push_back(found.value.empty() ? "true" : found.value.front());
  } catch (const po::unknown_option& error) {
    std::string name = error.get_option_name();
    name = name.substr(0, name.find('=')).erase(0, name.find_first_not_of('-'));
    throw UsageError("{}{}", error.what(), suggestion(name, options, "--"));
  } catch (const po::error& error) {
    throw UsageError("{}", error.what());
  }
  for (const std::string& path : Texts(std::ranges::find(options, "config", &Option::name)->given))
    read_config(path, tool, options);
}

}  // namespace wend
