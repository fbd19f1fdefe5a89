#pragma once

#include <cstdint>
#include <string>
#include <variant>

#include "geometry/shapes.hpp"

namespace wend {

enum class Shape { kPoint, kLine, kPolygon };

using Value = std::variant<std::monostate, std::int64_t, double, std::string>;

std::string to_text(const Value& value);
std::optional<double> number_in(const Value& value);

struct Field {
  enum class Type { kInteger, kReal, kText };
  std::string name;
  Type type = Type::kText;
};

struct Feature {
  std::vector<Value> values;  ///< One for each field of the layer.
  Line points{};
  Lines lines{};
  Area polygons{};
  std::vector<double> heights{};  ///< Empty, or one for each vertex of the lines.
};

/// Features with attributes, as in a GIS.
struct Layer {
  std::string name;
  Shape shape = Shape::kLine;
  std::vector<Field> fields{};
  std::vector<Feature> features{};

  /// The first of these fields that the layer has, in any case.
  std::optional<std::size_t> find(const std::vector<std::string>& names) const;
  std::string field_names() const;
  Box box() const;
  Lines lines() const;
  Area polygons() const;
};

}  // namespace wend
