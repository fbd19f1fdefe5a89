#include "core/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace wend {

namespace {
std::string with_commas(std::string text) {
  const std::size_t first = text.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(text.find('.'), text.size()); at > first + 3; at -= 3)
    text.insert(at - 3, 1, ',');
  return text;
}
}  // namespace

std::string in_words(double number, int digits) {
  if (number == 0 || !std::isfinite(number)) return number == 0 ? "0" : "unknown";
  const int places = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(number))));
  const double rounded = std::round(number * std::pow(10, places)) / std::pow(10, places);
  for (const auto& [size, name] : {std::pair(1e9, " billion"), {1e6, " million"}})
    if (std::abs(rounded) >= size && std::abs(rounded) < 1e15)
      return in_words(rounded / size, digits) + name;
  std::string text = fmt::format("{:.{}f}", rounded, std::clamp(places, 0, 12));
  if (text.find('.') != std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return with_commas(text);
}

std::string in_digits(double number) {
  return with_commas(fmt::format("{:.0f}", std::round(number) + 0.0));
}

std::string counted(std::size_t count, const std::string& thing) {
  return fmt::format("{} {}{}", in_words(static_cast<double>(count), 9), thing,
                     count == 1 ? "" : "s");
}

}  // namespace wend
