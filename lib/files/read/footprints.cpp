#include "read/footprints.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"
#include "io/vector.hpp"

namespace wend {

namespace {
constexpr double kUsualClearanceM = 3;

std::vector<BuildingType> from_table(const std::string& source) {
  const Table table = read_table(
      source,
      [](const Row& row) {
        return find_column(row, {"width", "width_m"}) && find_column(row, {"depth", "depth_m"});
      },
      "the columns 'width' and 'depth'");
  const auto numbers = [&](const std::string& name) {
    const auto column = find_column(table.header, {name, name + "_m"});
    if (column && name != "weight") require_unit(table, *column, "m metres meters");
    return column ? column_numbers(table, *column, table.delimiter == ';' ? ',' : '.')
                  : std::vector<std::optional<double>>(table.rows.size());
  };
  const auto widths = numbers("width");
  const auto depths = numbers("depth");
  const auto clearances = numbers("clearance");
  const auto weights = numbers("weight");
  const auto name = find_column(table.header, {"name", "type"});
  std::vector<BuildingType> types;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    if (name && lower(table.rows[i][*name]) == "total") continue;
    if (std::min(widths[i].value_or(0), depths[i].value_or(0)) <= 0)
      throw Error("{}: line {} needs a width and a depth above zero", source, table.lines[i]);
    types.push_back(BuildingType::rectangle(name ? table.rows[i][*name] : "building", *widths[i],
                                            *depths[i], clearances[i].value_or(kUsualClearanceM),
                                            weights[i].value_or(1)));
  }
  return types;
}

std::vector<BuildingType> from_layer(const std::string& source) {
  std::string crs = read_catalogue(source).crs;
  LayerQuery query{{Shape::kPolygon}, "buildings"};
  if (crs.empty()) crs = query.assumed_crs = local_crs();
  Layer layer = read_layer(source, {crs}, query);
  if (!layer.box().empty() && (!is_metric(crs) || scale_error(crs, layer.box()) > 0.01))
    layer = read_layer(source, {choose_crs(Transform(crs, kLonLat)(layer.box()))}, query);
  std::vector<BuildingType> types;
  const auto numbers = [&](const char* name) {
    const auto field = layer.find({name});
    return field ? field_numbers(layer, *field, source)
                 : std::vector<std::optional<double>>(layer.features.size());
  };
  const auto clearances = numbers("clearance");
  const auto weights = numbers("weight");
  const auto name = layer.find({"name"});
  for (std::size_t i = 0; i < layer.features.size(); ++i)
    for (const Polygon& polygon : layer.features[i].polygons)
      types.push_back(BuildingType::from_outline(
          name ? to_text(layer.features[i].values[*name]) : "building", polygon.front(),
          clearances[i].value_or(kUsualClearanceM), weights[i].value_or(1)));
  return types;
}
}  // namespace

std::vector<BuildingType> read_footprints(const std::string& source) {
  std::vector<BuildingType> types = is_table(source) ? from_table(source) : from_layer(source);
  if (types.empty()) throw Error("{} holds no footprint", source);
  record_input({source, "footprints", fmt::format("{} kinds of building", types.size()), "m"});
  for (const BuildingType& type : types)
    if (type.clearance_m < 0 || type.weight < 0)
      throw Error("{}: '{}' has a negative clearance or weight", source, type.name);
  return types;
}

}  // namespace wend
