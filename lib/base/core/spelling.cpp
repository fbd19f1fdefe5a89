#include "core/spelling.hpp"

#include <algorithm>
#include <cctype>

namespace wend {

namespace {
/// The letters to add, drop, change or swap with a neighbour, whatever their case.
std::size_t edits(const std::string& a, const std::string& b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
           std::tolower(static_cast<unsigned char>(b[j - 1]));
  };
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& least = table[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      least = std::min(
          {table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
        least = std::min(least, table[i - 2][j - 2] + 1);
    }
  return table.back().back();
}
}  // namespace

std::string did_you_mean(const std::string& word, const std::vector<std::string>& known,
                         const std::string& prefix) {
  constexpr std::size_t kLongestWord = 100;
  std::size_t least = 2 + word.size() / 4;
  const std::string* best = nullptr;
  for (const std::string& other : known) {
    if (std::max(word.size(), other.size()) > kLongestWord) continue;
    const std::size_t count =
        std::min(edits(word, other), word.size() > 2 && other.starts_with(word) ? 1 : least);
    if (count >= least) continue;
    least = count;
    best = &other;
  }
  return best == nullptr ? "" : "; did you mean '" + prefix + *best + "'?";
}

}  // namespace wend
