#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "geometry/layer.hpp"

namespace wend {

/// 0xRRGGBB and an opacity.
struct Colour {
  std::uint32_t rgb = 0;
  double alpha = 1;
  double channel(int i) const { return ((rgb >> (16 - 8 * i)) & 255) / 255.0; }
};

Colour mix(Colour a, Colour b, double t);

struct Symbol {
  std::string value;  ///< Of the style's field.
  std::string label;
  Colour colour;
  double size_mm = 0;  ///< A line's or an outline's width, or a marker's diameter.
  bool dashed = false;
};

/// The length of a dash and of the gap after it.
constexpr double kDashMm = 1.2;
constexpr double kGapMm = 0.8;

/// What the US Census puts after a place's name, and labels leave off. The case tells them from
/// the last word of "Kansas City".
constexpr std::array<std::string_view, 5> kCensusKinds{"city", "town", "village", "borough", "CDP"};

/// How a layer looks, in pictures and in QGIS alike. Later symbols are drawn on top.
struct VectorStyle {
  Shape shape = Shape::kLine;
  std::string field;  ///< Empty for one symbol.
  std::vector<Symbol> symbols;
  std::string label_field{};
  int depth = 0;      ///< Higher layers are drawn later.
  bool shown = true;  ///< Whether a map shows the layer unasked.
  /// If more than one field decides a feature's symbol: the rule, and the same as QGIS's
  /// expression.
  std::function<std::string(const Feature&)> rule{};
  std::string expression{};
  double opacity = 1;  ///< Of the layer as a whole, so that a symbol hides those under it.

  /// The place in the list of a feature's symbol; the first if none has its value.
  std::size_t symbol_of(const Layer& layer, const Feature& feature) const;
};

/// Chosen by the layer's name and fields.
VectorStyle style_of(const Layer& layer);

struct Ramp {
  std::string title;
  std::vector<std::pair<double, Colour>> stops;
  std::string unit{};
  /// If there are any, the name of each stop's class: the values up to it, all in its colour.
  std::vector<std::string> classes{};
  Colour at(double value) const;
  /// With its unit, and a time in minutes or hours.
  std::string label(double value) const;
};

/// Chosen by the band's name, and stretched over its range.
Ramp ramp_of(const std::string& band, double least, double most);
/// A band's ramp for values in a unit, such as "s" or "min".
Ramp ramp_of(const std::string& band, double least, double most, const std::string& unit);

/// The place in the list of the band that best stands for a raster.
std::size_t band_to_show(const std::vector<std::string>& bands);

constexpr Colour kSea{0xcfe5f3};
constexpr Colour kForest{0x5f9b57, 0.5};
constexpr Colour kSettled{0x8d6e7c, 0.6};

}  // namespace wend
