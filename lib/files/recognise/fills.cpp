#include "recognise/fills.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/file.hpp"

namespace wend {

std::vector<float> find_fills(const Raster& raster, Survey& survey, Possible possible) {
  constexpr std::size_t kMostAtAnEnd = 4;
  std::vector<float> fills;
  const auto take = [&](float value) {
    fills.push_back(value);
    survey.remove(value);
  };
  if (const std::string named = lower(Source(raster.name()).nodata); !named.empty()) {
    if (named != "none")
      for (const double value :
           to_numbers(named, split(named, ',').size(), "|nodata=A,B or |nodata=none"))
        take(static_cast<float>(value));
    return fills;
  }
  const std::vector<float> limits =
      raster.joins_colours() ? std::vector<float>() : raster.band_info().limits;
  for (const bool top : {false, true}) {
    std::vector<float> end(survey.values().begin(), survey.values().end());
    if (top) std::reverse(end.begin(), end.end());
    std::size_t count = 0;
    for (std::size_t i = 0; i < std::min(kMostAtAnEnd, end.size()); ++i) {
      const bool impossible = top ? end[i] > possible.most : end[i] < possible.least;
      const bool at_limit =
          std::ranges::count(limits, end[0]) > 0 && std::abs(end[i] - end[0]) <= kMostAtAnEnd;
      if (!impossible && !at_limit) break;
      if (i + 1 == end.size()) {
        if (impossible && at_limit) count = i + 1;  // A tile of nothing.
        break;
      }
      const double gap = std::abs(end[i + 1] - end[i]);
      if ((impossible && gap >= possible.gap) || (at_limit && gap > std::abs(end[i]) / 2))
        count = i + 1;
    }
    for (std::size_t i = 0; i < count; ++i) take(end[i]);
  }
  return fills;
}

void clean(std::span<float> values, const std::vector<float>& fills, double factor) {
  for (const float fill : fills) std::ranges::replace(values, fill, kNoData);
  if (factor != 1)
    for (float& value : values) value = static_cast<float>(value * factor);
}

std::string describe_fills(const std::vector<float>& fills) {
  std::vector<std::string> texts;
  for (const float fill : fills) texts.push_back(fmt::format("{}", fill));
  return fills.empty() ? "" : fmt::format(", with {} as nodata", join(texts, " and "));
}

}  // namespace wend
