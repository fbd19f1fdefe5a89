#include "core/text.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "core/error.hpp"

namespace wend {

std::string trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00a0", "\u200b", "\ufeff"}) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return std::string(text);
}

std::string lower(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(trim(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

std::vector<double> to_numbers(std::string_view text, std::size_t count, std::string_view form) {
  const auto parts = split(text, ',');
  std::vector<double> numbers;
  for (const std::string& part : parts)
    if (const auto number = to_number(part)) numbers.push_back(*number);
  if (parts.size() != count || numbers.size() != count)
    throw UsageError("'{}' is not of the form {}", text, form);
  return numbers;
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '&')
      escaped += "&amp;";
    else if (c == '<')
      escaped += "&lt;";
    else if (c == '>')
      escaped += "&gt;";
    else if (c == '"')
      escaped += "&quot;";
    else if (c == '\'')
      escaped += "&#39;";
    else if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t')
      escaped += ' ';
    else
      escaped += c;
  }
  return escaped;
}

std::string escape_csv(std::string_view text) {
  const bool formula = text.find_first_of("=+-@\t\r") == 0 && !to_number(text);
  if (!formula && text.find_first_of(",\"\r\n") == std::string_view::npos) return std::string(text);
  std::string quoted = formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string marked_for_spreadsheets(std::string csv) {
  if (std::ranges::any_of(csv, [](unsigned char c) { return c >= 0x80; })) csv.insert(0, "\ufeff");
  return csv;
}

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words;
  unsigned char before = 0;
  // From here on, UTF-8 has the letters of other alphabets; but 0xe2 starts dashes and quotes.
  constexpr unsigned char kFirstForeign = 0xc3;
  bool in_word = false;
  for (const unsigned char c : name) {
    const bool goes_on = c >= 0x80 && c < 0xc0;  // The rest of a character.
    const bool was_in_word = in_word;
    if (!goes_on) in_word = std::isalpha(c) != 0 || (c >= kFirstForeign && c != 0xe2);
    if (in_word) {
      if (!was_in_word || (std::islower(before) != 0 && std::isupper(c) != 0)) words.emplace_back();
      words.back() += static_cast<char>(std::tolower(c));
    }
    before = c;
  }
  return words;
}

bool is_one_of(std::string_view word, std::string_view list) {
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(' ', start), list.size());
    if (list.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

bool has_one_of(const std::vector<std::string>& words, std::string_view list) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, list); });
}

std::string first_few(const std::vector<std::string>& names, std::size_t most) {
  if (names.size() <= most) return join(names);
  return fmt::format("{} and {} more",
                     join({names.begin(), names.begin() + static_cast<std::ptrdiff_t>(most)}),
                     names.size() - most);
}

}  // namespace wend
