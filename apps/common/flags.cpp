#include "common/flags.hpp"

#include "core/text.hpp"

namespace wend {

namespace {
/// Readers that many jobs share give advice that only one job's parameters can follow.
struct Owner {
  const char* tool;
  const char* flags;
  const char* how;
};
constexpr std::array<Owner, 3> kOwners{{
    {"towns", "x-field y-field join key join-key min-population snap decimal-mark population-field",
     " on the file first"},
    {"terrain", "source-crs crs cell-size z-unit height-range sea-level barriers friction boundary",
     " on the file first"},
    {"access", "speeds classes class-field kinds cover closed wading-depth", ""},
}};

/// Replaces each parameter by what `spell` makes of its name with hyphens. A parameter is a whole
/// word in backquotes, which a place's name such as Ka`a`awa is not.
std::string respelled(std::string text,
                      const std::function<std::string(const std::string&)>& spell) {
  const auto in_word = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  for (std::size_t open = text.find('`'); open != std::string::npos;
       open = text.find('`', open + 1)) {
    const std::size_t close =
        text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.", open + 1);
    if (close == std::string::npos || close == open + 1 || text[close] != '`' ||
        in_word(open - 1) || in_word(close + 1))
      continue;
    std::string name = text.substr(open + 1, close - open - 1);
    std::ranges::replace(name, '_', '-');
    text.replace(open, close + 1 - open, spell(name));
  }
  return text;
}

std::string flag_of(const std::string& name) {
  const std::size_t dot = name.find('.');
  if (dot == std::string::npos) return "--" + name;
  const std::string tool = name.substr(0, dot);
  return fmt::format("wend {}'{} --{}", tool, tool.ends_with('s') ? "" : "s", name.substr(dot + 1));
}

/// As a shell would read it back.
std::string quoted_for_shell(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=.,/:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string{c};
  return text + "'";
}

}  // namespace

std::string with_flags(const std::string& text) { return respelled(text, flag_of); }

std::string spelled_for(const Tool& tool, const std::string& text) {
  std::vector<std::string> lacked;
  std::string spelled = respelled(text, [&](const std::string& name) {
    const Option* option = tool.find(name);
    if (option == nullptr && std::ranges::count(lacked, name) == 0) lacked.push_back(name);
    return option != nullptr && option->positional ? option->value_name : flag_of(name);
  });
  for (const Owner& owner : kOwners) {
    std::vector<std::string> flags;
    for (const std::string& name : lacked)
      if (is_one_of(name, owner.flags)) flags.push_back(flag_of(name));
    if (!flags.empty() && spelled.find(fmt::format("wend {}", owner.tool)) == std::string::npos)
      spelled +=
          fmt::format(" (for {}, run wend {}{})", join(flags, " and "), owner.tool, owner.how);
  }
  return spelled;
}

std::string command_for(const Tool& tool, const JobParameters& given) {
  std::vector<std::string> words{"wend", tool.about().name};
  std::vector<std::string> output;
  for (const JobParameter& parameter : given.all()) {
    const Option& option = *tool.find(parameter.key());
    for (const std::string& text : parameter.texts()) {
      // Neither a file nor a value may be taken for a flag.
      const bool dashed = text.starts_with('-') && text != "-";
      const std::string value =
          dashed && (parameter.reads() || parameter.writes()) ? "./" + text : text;
      if (option.name == "output")
        output = {"-o", value};
      else if (option.positional)
        words.push_back(value);
      else if (option.is_flag())
        words.push_back(flag_of(option.name));
      else if (value.starts_with('-'))
        words.push_back(flag_of(option.name) + "=" + value);
      else
        words.insert(words.end(), {flag_of(option.name), value});
    }
  }
  words.insert(words.end(), output.begin(), output.end());
  std::ranges::transform(words, words.begin(), quoted_for_shell);
  return join(words, " ");
}

}  // namespace wend
