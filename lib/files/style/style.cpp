#include "style/style.hpp"

#include <fmt/format.h>

#include <span>

#include "core/wording.hpp"
#include "reach/bands.hpp"
#include "style/rivals.hpp"

namespace wend {

namespace {
constexpr Colour kMajor{0xc2281e};
constexpr Colour kMinor{0x5c4632};
constexpr Colour kInk{0x1c1c1c};

/// No river and no road is dashed in this colour.
Symbol ferry_symbol() { return {"ferry", "Ferry", {0x8e24aa}, 0.35, true}; }

const std::vector<Symbol> kSpans{{"tunnel", "Tunnel", kInk, 0.9},
                                 {"bridge", "Bridge", {0x1565d8}, 1.1}};

VectorStyle plain_road_style(const Layer& layer) {
  if (layer.find({"status"}))
    return {Shape::kLine,
            "status",
            {{"existing", "Existing road", {0x666666}, 0.3}, {"new", "Proposed link", kMajor, 0.7}},
            "",
            3};
  if (const auto field = layer.find({"confidence"})) {
    static constexpr double kLikely = 0.6;
    static constexpr double kDoubtful = 0.4;
    VectorStyle style{Shape::kLine,
                      "confidence",
                      {{"low", "Confidence under 0.4", {0xe8a03c}, 0.25},
                       {"middle", "Confidence 0.4 to 0.6", {0xd1492e}, 0.4},
                       {"high", "Confidence over 0.6", {0x67001f}, 0.6}},
                      "",
                      3};
    style.rule = [field = *field](const Feature& road) -> std::string {
      const double confidence = number_in(road.values[field]).value_or(0);
      return confidence >= kLikely ? "high" : confidence >= kDoubtful ? "middle" : "low";
    };
    style.expression = fmt::format(
        "CASE WHEN confidence >= {} THEN 'high' WHEN confidence >= {} THEN 'middle' ELSE 'low' END",
        kLikely, kDoubtful);
    return style;
  }
  if (layer.find({"standard"}))
    return {Shape::kLine,
            "standard",
            {{"rural", "Rural road", kMinor, 0.3}, {"highway", "Highway", kMajor, 0.8}},
            "",
            3};
  if (const auto field = layer.find({"class"})) {
    VectorStyle style{Shape::kLine,
                      "class",
                      {{"minor", "Minor road", kMinor, 0.3}, {"major", "Major road", kMajor, 0.65}},
                      "",
                      3};
    if (std::ranges::any_of(layer.features, [&](const Feature& road) {
          return to_text(road.values[*field]) == "lane";
        }))
      style.symbols.insert(style.symbols.begin() + 1, {"lane", "Lane", {0x8a7355}, 0.18});
    return style;
  }
  if (layer.find({"structure"}))
    return {Shape::kLine, "structure", {{"surface", "Road", kMajor, 0.6}}, "", 3};
  return {Shape::kLine, "", {{"", "Road", kMinor, 0.3}}, "", 3};
}

VectorStyle road_style(const Layer& layer) {
  VectorStyle style = plain_road_style(layer);
  const auto structure = layer.find({"structure"});
  if (!structure) return style;
  style.symbols.insert(style.symbols.end(), kSpans.begin(), kSpans.end());
  if (style.field == "structure") return style;
  // Among real roads, the proposed links are to stand out.
  if (style.field == "status")
    for (Symbol& span : std::span(style.symbols).last(kSpans.size())) span.size_mm /= 2;
  style.expression = fmt::format("if(structure IN ('bridge', 'tunnel'), structure, {})",
                                 style.rule ? style.expression : '"' + style.field + '"');
  style.rule = [structure = *structure, field = layer.find({style.field}).value_or(0),
                otherwise = style.rule](const Feature& road) {
    const std::string span = to_text(road.values[structure]);
    return span == "bridge" || span == "tunnel" ? span
           : otherwise                          ? otherwise(road)
                                                : to_text(road.values[field]);
  };
  return style;
}

/// Each outline holds the nearer ones, which are drawn over it.
VectorStyle isochrone_style(const Layer& layer) {
  const std::string field = layer.find({"label"}) ? "label" : "cost";
  VectorStyle style{Shape::kPolygon, field, {}, field, 1};
  style.opacity = 0.65;
  const Ramp colours =
      ramp_of("band", 0, std::max<double>(1, static_cast<double>(layer.features.size()) - 1));
  for (std::size_t i = layer.features.size(); i-- > 0;) {
    const std::string value = to_text(layer.features[i].values[layer.find({field}).value_or(0)]);
    style.symbols.push_back(
        {value, "Within " + value, {colours.at(static_cast<double>(i)).rgb}, 0.2});
  }
  return style;
}

/// Symbols for the ranges of a field, each up to its limit.
VectorStyle graded(const Layer& layer, const std::string& field,
                   const std::vector<std::pair<double, Symbol>>& grades, int depth) {
  VectorStyle style{layer.shape, field, {}, "name", depth};
  style.expression = "CASE";
  for (const auto& [limit, symbol] : grades) {
    style.symbols.push_back(symbol);
    style.expression += fmt::format(" WHEN {} <= {} THEN '{}'", field, limit, symbol.value);
  }
  style.expression += " ELSE 'other' END";
  style.rule = [grades,
                column = layer.find({field}).value_or(0)](const Feature& feature) -> std::string {
    const auto value = number_in(feature.values[column]);
    for (const auto& [limit, symbol] : grades)
      if (value && *value <= limit) return symbol.value;
    return "other";
  };
  return style;
}

VectorStyle zone_style(const Layer& layer) {
  const auto limit = layer.find({"limit_minutes"});
  const std::string time =
      limit && !layer.features.empty()
          ? describe_cost(number_in(layer.features[0].values[*limit]).value_or(0), "min")
          : "reach";
  VectorStyle style = graded(layer, "share_within",
                             {{0.5, {"few", "Up to half within " + time, {0xd7191c, 0}, 0.7}},
                              {0.8, {"most", "50 to 80%", {0xfd9a41, 0}, 0.45}},
                              {2, {"all", "Over 80%", {0x2c5fa6, 0}, 0.45}}},
                             1);
  style.symbols.push_back({"other", "Nobody lives there", {0x777777, 0}, 0.3});
  return style;
}

/// The colour says what a generated road lies on, and the width whether it is major.
VectorStyle outcome_style(const Layer& layer) {
  const std::array<Symbol, 3> outcomes{{{"none", "on no road of the reference", {0xe66100}},
                                        {"lesser", "on a lesser road", {0x009e73}},
                                        {"match", "on a scored road", {0x3b0f70}}}};
  const std::size_t outcome = layer.find({"outcome"}).value_or(0);
  const auto kind = layer.find({"class"});
  VectorStyle style{Shape::kLine, "outcome", {}, "", 5};
  for (const Symbol& own : outcomes)
    style.symbols.push_back({own.value, (kind ? "Generated minor, " : "Generated, ") + own.label,
                             own.colour, kind ? 0.25 : 0.35});
  if (!kind) return style;
  for (const Symbol& own : outcomes)
    style.symbols.push_back(
        {"major " + own.value, "Generated major, " + own.label, own.colour, 0.7});
  style.expression = "if(class = 'major', 'major ', '') || outcome";
  style.rule = [outcome, kind = *kind](const Feature& piece) {
    return (to_text(piece.values[kind]) == "major" ? "major " : "") +
           to_text(piece.values[outcome]);
  };
  return style;
}

VectorStyle zone_score_style(const Layer& layer) {
  VectorStyle style = graded(layer, "f1",
                             {{0.2, {"0.2", "F1 up to 0.2", {0xd7191c, 0.6}, 0.2}},
                              {0.4, {"0.4", "F1 0.2 to 0.4", {0xfdae61, 0.6}, 0.2}},
                              {0.6, {"0.6", "F1 0.4 to 0.6", {0xffffbf, 0.6}, 0.2}},
                              {0.8, {"0.8", "F1 0.6 to 0.8", {0xabd9e9, 0.6}, 0.2}},
                              {1.1, {"1", "F1 over 0.8", {0x2c7bb6, 0.6}, 0.2}}},
                             1);
  style.symbols.push_back({"other", "Too few roads", {0x999999, 0.2}, 0.2});
  style.label_field.clear();
  return style;
}

VectorStyle link_style(const Layer& layer) {
  VectorStyle style = graded(layer, "rank",
                             {{3, {"best", "Links 1 to 3", kMajor, 1.1}},
                              {10, {"good", "Links 4 to 10", {0xf0762b}, 0.7}}},
                             5);
  style.symbols.push_back({"other", "Other links", kMinor, 0.35});
  std::reverse(style.symbols.begin(), style.symbols.end());
  style.label_field.clear();
  return style;
}

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
VectorStyle project_style() {
  return {Shape::kLine,
          "kind",
          {{"upgrade", "Upgrade", {0x0072b2}, 1.0},
           {"road", "New road", {0xd55e00}, 1.0},
           {"bridge", "New bridge", {0x000000}, 1.3}},
          "step",
          8};
}

VectorStyle comparison_style(const Layer& layer) {
  std::vector<std::string> names;
  for (const Feature& road : layer.features)
    if (const std::string name = to_text(road.values[layer.find({"network"}).value_or(0)]);
        std::ranges::find(names, name) == names.end())
      names.push_back(name);
  VectorStyle style{Shape::kLine, "network", {}, "", 5};
  for (std::size_t i = 0; i < names.size(); ++i)
    style.symbols.push_back(rival_symbol(names[i], i, names.size()));
  return style;
}

/// Each in a colour of its own.
VectorStyle routes_style(const Layer& layer) {
  VectorStyle style{Shape::kLine, "route", {}, "route", 4};
  const std::size_t count = layer.features.size();
  for (std::size_t i = 0; i < count; ++i) {
    const std::string number = to_text(layer.features[i].values[layer.find({"route"}).value_or(0)]);
    Symbol& symbol = style.symbols.emplace_back(rival_symbol(number, i, count));
    symbol.label = count > 10 ? "Route" : "Route " + number;
    symbol.size_mm = count > 10 ? 0.6 : 0.2 + 1.3 * symbol.size_mm;
  }
  return style;
}

VectorStyle with_ferries(VectorStyle style, const Layer& layer) {
  const auto kind = layer.find({"road_class"});
  if (!kind) return style;
  style.symbols.push_back(ferry_symbol());
  style.expression = fmt::format("if(road_class = 'ferry', 'ferry', {})", style.expression);
  style.rule = [kind = *kind, otherwise = style.rule](const Feature& road) {
    return to_text(road.values[kind]) == "ferry" ? "ferry" : otherwise(road);
  };
  return style;
}

VectorStyle detour_style(const Layer& layer) {
  if (const auto lost = layer.find({"person_minutes_lost"})) {
    double most = 1;
    for (const Feature& road : layer.features)
      most = std::max(most, number_in(road.values[*lost]).value_or(0));
    const double top = std::pow(10, std::floor(std::log10(most / 2)));
    VectorStyle style =
        graded(layer, "person_minutes_lost",
               {{top / 100,
                 {"little",
                  "If it fails: up to " + in_words(top / 100) + " person-minutes lost",
                  {0x999999},
                  0.2}},
                {top / 10, {"some", "Up to " + in_words(top / 10), {0x56b4e9}, 0.45}},
                {top, {"much", "Up to " + in_words(top), {0xe69f00}, 0.7}},
                {1e30, {"most", "Over " + in_words(top), {0xa50f15}, 0.8}}},
               3);
    style.label_field.clear();
    return style;
  }
  VectorStyle style = graded(layer, "extra_m",
                             {{1000, {"short", "Way round adds up to 1 km", {0x999999}, 0.2}},
                              {10'000, {"middle", "Adds 1 to 10 km", {0x56b4e9}, 0.45}},
                              {1e30, {"long", "Adds over 10 km", {0xe69f00}, 0.7}}},
                             3);
  style.symbols.insert(style.symbols.begin() + 1, {"other", "No way round", {0xa50f15}, 0.3});
  style.label_field.clear();
  return style;
}

}  // namespace

VectorStyle style_of(const Layer& layer) {
  const std::string& name = layer.name;
  const auto plain = [&](const std::string& label, Colour colour, double size_mm, int depth,
                         bool shown = true) {
    return VectorStyle{layer.shape, "", {{"", label, colour, size_mm}}, "", depth, shown};
  };
  if ((name == "towns" || name.ends_with("_towns")) && layer.find({"class"}))
    return {Shape::kPoint,
            "class",
            {{"minor", "Minor town", {0xffffff}, 1.0}, {"major", "Major town", {0xffd23f}, 2.2}},
            "name",
            6};
  if (name == "reference" && layer.find({"matched"}))
    return {Shape::kLine,
            "matched",
            {{"1", "Real, found", {0xc3a6e8}, 0.9}, {"0", "Real, missed", {0x6b6b6b}, 0.3}},
            "",
            4};
  if (name == "predicted" && layer.find({"outcome"})) return outcome_style(layer);
  if (name == "zones" && layer.find({"f1"})) return zone_score_style(layer);
  if (name == "missed" && layer.find({"rank"}))
    return {Shape::kLine, "", {{"", "Longest missed roads, numbered", kInk, 0.55}}, "rank", 5};
  if (name == "predicted" && layer.find({"matched"}))
    return {Shape::kLine,
            "matched",
            {{"0", "Generated, no scored road near", {0xe66100}, 0.35},
             {"1", "Generated, near a scored road", {0x3b0f70}, 0.35}},
            "",
            5};
  if (name == "compared" && layer.find({"network"}) && !layer.features.empty())
    return comparison_style(layer);
  if (layer.find({"step"}) && layer.find({"person_minutes_saved"})) return project_style();
  if (name == "worst" && layer.find({"rank"}))
    return {Shape::kLine, "", {{"", "The worst to lose, numbered", kInk, 1.3}}, "rank", 8};
  if (layer.find({"detour_m"})) return with_ferries(detour_style(layer), layer);
  if (name == "routes" && layer.find({"route"}) && !layer.features.empty())
    return routes_style(layer);
  if (name == "marks" && layer.find({"chainage_m"}))
    return {Shape::kPoint,
            "kind",
            {{"km", "Kilometre", {0xffffff}, 1.2}, {"end", "Start or end", kInk, 2.2}},
            "label",
            7};
  if (layer.find({"importance"}) && layer.find({"road_class"}))
    return {Shape::kLine,
            "importance",
            {{"lane", "Existing street or track", {0x8c8c8c}, 0.13},
             ferry_symbol(),
             {"road", "Existing road", {0x4d4d4d}, 0.32}},
            "",
            3};
  if (name == "places" && layer.shape == Shape::kPoint && layer.find({"name"}))
    return {Shape::kPoint, "", {{"", "Place", {0xffffff}, 0.9}}, "name", 6};
  if (name == "trails" && layer.find({"kind"}))
    return {Shape::kLine, "kind", {{"trail", "Trail", kInk, 0.22, true}, ferry_symbol()}, "", 3};
  if (name == "roads" || layer.find({"from_node"})) return road_style(layer);
  if (name == "water" && layer.shape == Shape::kPolygon) return plain("Water", {0x9cc7e4}, 0.05, 0);
  if (name == "rivers" && layer.shape == Shape::kLine) return plain("River", {0x5fa3d3}, 0.22, 0);
  if (name == "isochrones" && layer.find({"cost"}) && !layer.features.empty())
    return isochrone_style(layer);
  if (name == "zones" && layer.find({"share_within"})) return zone_style(layer);
  if (name == "links" && layer.find({"person_minutes_per_km"})) return link_style(layer);
  if (name == "facilities" && layer.find({"name"}))
    return {layer.shape, "", {{"", "Facility", {0xe6007e}, 2.2}}, "name", 7};
  if (name == "sites" && layer.find({"name"}))
    return {layer.shape, "", {{"", "New facility", {0x009e73}, 3.2}}, "name", 9};
  if (name == "served" && layer.find({"minutes"}))
    return plain("People and their new facility", {0x009e73}, 0.2, 5);
  if (name == "given_roads") return plain("Given road, not scored", {0x2b6ca3}, 0.35, 4);
  if (name == "paths" && layer.find({"cost"})) return plain("Least-cost path", {0xff3b1d}, 0.4, 5);
  if (name == "to_check") return plain("Link to check on the ground", {0xe69f00}, 0.8, 7);
  if (name == "closed_roads") return plain("Closed road", {0x000000}, 1.0, 7);
  if (name == "crossings") return plain("Crossing of a road", kInk, 1.0, 5);
  if (name == "culverts") return plain("Culvert or ford", {0x56b4e9}, 1.3, 5);
  if (name == "area") return plain("Area", {0x555555, 0}, 0.2, 0, false);
  if (name == "junctions") return plain("Junction", kInk, 0.6, 4, false);
  if (name == "villages") return plain("Village", {0xf2b134, 0.3}, 0.2, 1);
  if (name == "buildings") return plain("Building", {0x3b2a20}, 0.05, 4);
  if (name == "isochrones") return plain("Isochrone", {0x30305a, 0}, 0.25, 1);
  if (layer.shape == Shape::kPolygon) return plain(name, {0x7b68ae, 0.3}, 0.2, 1);
  return plain(name, {0x6a1b9a}, layer.shape == Shape::kLine ? 0.45 : 1.5, 2);
}

std::size_t VectorStyle::symbol_of(const Layer& layer, const Feature& feature) const {
  const auto own = layer.find({field});
  if (!own) return 0;
  const auto symbol = std::ranges::find(
      symbols, rule ? rule(feature) : to_text(feature.values[*own]), &Symbol::value);
  return symbol == symbols.end() ? 0 : symbol - symbols.begin();
}

}  // namespace wend
