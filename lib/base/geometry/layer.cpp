#include "geometry/layer.hpp"

#include <fmt/format.h>

#include "core/text.hpp"

namespace wend {

std::string to_text(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return {};
}

std::optional<double> number_in(const Value& value) { return to_number(trim(to_text(value))); }

std::optional<std::size_t> Layer::find(const std::vector<std::string>& names) const {
  for (const std::string& wanted : names)
    for (std::size_t i = 0; i < fields.size(); ++i)
      if (std::ranges::equal(fields[i].name, wanted, [](unsigned char a, unsigned char b) {
            return std::tolower(a) == std::tolower(b);
          }))
        return i;
  return {};
}

std::string Layer::field_names() const {
  std::vector<std::string> names;
  for (const Field& field : fields) names.push_back(field.name);
  return names.empty() ? "none" : join(names);
}

Box Layer::box() const {
  Box all;
  for (const Feature& feature : features) {
    all.add(feature.points);
    all.add(feature.lines);
    all.add(feature.polygons);
  }
  return all;
}

Lines Layer::lines() const {
  Lines all;
  for (const Feature& feature : features)
    all.insert(all.end(), feature.lines.begin(), feature.lines.end());
  return all;
}

Area Layer::polygons() const {
  Area all;
  for (const Feature& feature : features)
    all.insert(all.end(), feature.polygons.begin(), feature.polygons.end());
  return all;
}

}  // namespace wend
