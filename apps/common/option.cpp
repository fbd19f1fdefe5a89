#include "common/option.hpp"

#include <boost/program_options.hpp>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table.hpp"

namespace wend {

namespace po = boost::program_options;

namespace {
/// A line of a config file as Boost wants it: no `;` comment, a lower-case name, no quotes.
std::string tidy(const std::string& line) {
  const std::size_t equals = line.find('=');
  if (line.starts_with(';')) return {};
  if (equals == std::string::npos) return line;
  std::string value = trim(line.substr(equals + 1));
  if (value.size() > 1 && value.front() == value.back() &&
      (value.front() == '"' || value.front() == '\''))
    value = value.substr(1, value.size() - 2);
  return lower(trim(line.substr(0, equals))) + "=" + value;
}
}  // namespace

void parse_arguments(int argc, char** argv, std::vector<Option>& options) {
  using Texts = std::vector<std::string>;
  po::options_description on_line;
  po::options_description in_file;
  po::positional_options_description positions;
  for (const Option& option : options) {
    std::string names = option.name;
    if (option.name == "output" || option.name == "help") names += "," + names.substr(0, 1);
    if (option.kind == "flag")
      on_line.add_options()(names.c_str(), "");
    else
      on_line.add_options()(names.c_str(), po::value<Texts>());
    in_file.add_options()(option.name.c_str(), po::value<Texts>());
    if (option.positional) positions.add(option.name.c_str(), option.repeated ? -1 : 1);
  }
  const auto take = [&](const po::parsed_options& parsed) {
    for (Option& option : options) {
      if (!option.given.empty()) continue;
      for (const po::option& found : parsed.options)
        if (found.string_key == option.name)
          option.given.push_back(found.value.empty() ? "true" : found.value.front());
    }
  };
  std::string where;
  try {
    take(po::command_line_parser(argc, argv)
             .options(on_line)
             .positional(positions)
             .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
             .run());
    for (const std::string& path :
         Texts(std::ranges::find(options, "config", &Option::name)->given)) {
      where = path + ": ";
      std::string text = decode_text(path, read_file(path));
      std::ranges::replace(text, '\r', '\n');
      std::stringstream lines;
      for (const std::string& line : split(text, '\n')) lines << tidy(line) << '\n';
      take(po::parse_config_file(lines, in_file));
    }
  } catch (const po::error& error) {
    throw UsageError("{}{}", where, error.what());
  }
}

}  // namespace wend
