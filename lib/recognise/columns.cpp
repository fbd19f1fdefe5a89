#include "recognise/columns.hpp"

#include "recognise/words.hpp"

namespace wend {

std::optional<std::size_t> name_column(const Row& header) {
  if (const auto usual = find_column(header, split(words::kNameColumns, ' '))) return usual;
  std::optional<std::size_t> best;
  int most = 0;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool own = words::in(header[i], words::kOwnThing);
    const bool named = words::in(header[i], words::kName);
    const int merit = words::in(header[i], words::kLargerThing) ? 0
                      : named                                   ? (own ? 3 : 2)
                      : own && words_in(header[i]).size() == 1  ? 1
                                                                : 0;
    if (merit > most) std::tie(best, most) = std::pair(i, merit);
  }
  return best;
}

std::optional<std::size_t> name_field(const Layer& layer) {
  Row header;
  for (const Field& field : layer.fields) header.push_back(field.name);
  return name_column(header);
}

std::vector<std::size_t> population_columns(const Row& header) {
  std::multimap<double, std::size_t, std::greater<>> by_year;
  for (std::size_t i = 0; i < header.size(); ++i) {
    std::string digits = header[i];
    std::erase_if(digits, [](unsigned char c) { return std::isdigit(c) == 0; });
    const double year = to_number(digits).value_or(0);
    const auto counts_everyone = [](const std::string& word) {
      return is_one_of(word, words::kPeople) || is_one_of(word, words::kEveryone);
    };
    if (words::in(header[i], words::kPeople) &&
        std::ranges::all_of(words_in(header[i]), counts_everyone) &&
        (digits.empty() || (year >= 1800 && year <= 2100)) &&
        header[i].find('%') == std::string::npos)
      by_year.emplace(year, i);
  }
  std::vector<std::size_t> columns;
  for (const auto& entry : by_year) columns.push_back(entry.second);
  return columns;
}

}  // namespace wend
