#include "io/road_formats.hpp"

#include <fmt/format.h>

#include <set>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "geometry/measure.hpp"
#include "io/crs.hpp"
#include "io/vector.hpp"
#include "style/xml.hpp"

namespace wend {
namespace {

constexpr const char* kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::vector<Layer> site_layers(std::span<const NamedDesign> roads, const RoadSite& site) {
  using enum Field::Type;
  Layer buildings{"buildings", Shape::kPolygon, {{"route", kInteger}}};
  Layer crossings{
      "crossings",
      Shape::kPoint,
      {{"route", kInteger}, {"chainage_m", kReal}, {"name"}, {"highway"}, {"structure"}}};
  for (const auto& [number, name, design] : roads) {
    for (const int building : design.buildings)
      buildings.features.push_back({.values = {number}, .polygons = {site.buildings()[building]}});
    for (const auto& [chainage, at, other, structure] : design.crossings)
      crossings.features.push_back({{number, chainage, site.roads()[other].name,
                                     site.roads()[other].kind, name_of(structure)},
                                    {at}});
  }
  std::vector<Layer> layers;
  if (!site.buildings().empty()) layers.push_back(std::move(buildings));
  if (!site.roads().empty()) layers.push_back(std::move(crossings));
  return layers;
}

/// The ends come first, and then round kilometres. Alternatives have the first route's.
Layer marks_layer(std::span<const NamedDesign> roads) {
  Layer marks{
      "marks",
      Shape::kPoint,
      {{"route", Field::Type::kInteger}, {"kind"}, {"label"}, {"chainage_m", Field::Type::kReal}}};
  std::set<Line> marked;
  for (const auto& [number, name, design] : roads) {
    const Line line = centre_line(design);
    if (!marked.insert({line.front(), line.back()}).second) continue;
    const double length_m = length(line);
    const int step_km = length_m > 100'000 ? 10 : length_m > 25'000 ? 5 : 1;
    marks.features.push_back({{number, "end", "Start", 0.0}, {line.front()}});
    marks.features.push_back(
        {{number, "end", fmt::format("End, {:.1f} km", length_m / 1000), length_m}, {line.back()}});
    for (int km = step_km; 1000.0 * km < length_m - 100; km += step_km)
      marks.features.push_back({{number, "km", fmt::format("{} km", km), 1000.0 * km},
                                {point_along(line, 1000.0 * km)}});
  }
  return marks;
}

Layer routes_layer(std::span<const NamedDesign> roads, const Prices& prices) {
  using enum Field::Type;
  Layer routes{"routes",
               Shape::kLine,
               {{"route", kInteger},
                {"name"},
                {"length_m", kReal},
                {"max_grade", kReal},
                {"bridge_m", kReal},
                {"tunnel_m", kReal},
                {"price", kReal}}};
  for (const auto& [number, name, design] : roads) {
    const Line line = centre_line(design);
    const Quantities& amounts = design.quantities;
    routes.features.push_back(
        {.values = {number, name, length(line), design.route.alignment.steepest_percent(),
                    amounts[Item::kBridge], amounts[Item::kTunnel], prices.of(amounts)},
         .lines = {line}});
  }
  return routes;
}

std::vector<Layer> layers_of(std::span<const NamedDesign> roads, const Costing& costing) {
  using enum Field::Type;
  const RoadStandard& standard = costing.standard();
  Layer lines{"roads",
              Shape::kLine,
              {{"route", kInteger},
               {"structure"},
               {"length_m", kReal},
               {"max_grade", kReal},
               {"width_m", kReal},
               {"name"},
               {"work"},
               {"preset"}}};
  Layer culverts{"culverts", Shape::kPoint, {{"route", kInteger}, {"kind"}, {"chainage_m", kReal}}};
  for (const auto& [number, name, design] : roads) {
    for (const Road& piece : design.pieces())
      lines.features.push_back(
          {.values = {number, name_of(piece.structure), length(piece.line), piece.max_grade,
                      standard.width_m, name, piece.existing ? "upgrade" : "new", standard.name},
           .lines = {piece.line},
           .heights = piece.heights});
    for (const Culvert& culvert : design.culverts)
      culverts.features.push_back(
          {{number, culvert.ford ? "ford" : "culvert", culvert.chainage}, {culvert.at}});
  }
  std::vector<Layer> layers{lines, culverts};
  std::ranges::move(site_layers(roads, costing.site()), std::back_inserter(layers));
  layers.push_back(marks_layer(roads));
  if (roads.size() > 1) layers.push_back(routes_layer(roads, standard.prices));
  return layers;
}

/// Text on one line, with all that is not plain ASCII as an escape.
std::string dxf_text(const std::string& text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    unsigned code = lead < 0x80 ? lead : lead & (lead < 0xe0 ? 0x1fU : 0x0fU);
    for (; i < text.size() && (text[i] & 0xc0) == 0x80; ++i) code = code << 6 | (text[i] & 0x3f);
    plain += code < ' '      ? " "
             : code > 0xffff ? "?"
             : code > '~' || code == '%' || code == '\\' || code == '^'
                 ? fmt::format("\\U+{:04X}", code)
                 : std::string{static_cast<char>(code)};
  }
  return plain.substr(0, 250);
}

/// Release 12, which every CAD program reads.
std::string dxf(std::span<const NamedDesign> roads, const Terrain& terrain, double width_m) {
  const std::string& crs = terrain.drawing_crs.empty() ? terrain.frame.crs : terrain.drawing_crs;
  const Transform to_drawing(terrain.frame.crs, crs);
  const double unit_m = metres_per_unit(crs);
  std::string text = "999\n" + dxf_text(describe_crs(crs)) + "\n";
  for (const std::string& credit : credits()) text += "999\n" + dxf_text(credit) + "\n";
  text += "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  const auto place = [&](Point p, double height, int number = 0) {
    p = to_drawing(p);
    return fmt::format("1{3}\n{0:.4f}\n2{3}\n{1:.4f}\n3{3}\n{2:.4f}\n", p.x, p.y, height / unit_m,
                       number);
  };
  const auto line = [&](const char* layer, Point a, Point b, double height) {
    text += fmt::format("0\nLINE\n8\n{}\n{}{}", layer, place(a, height), place(b, height, 1));
  };
  const auto label = [&](const char* layer, Point p, double height, const std::string& words) {
    text += fmt::format("0\nTEXT\n8\n{}\n{}40\n{}\n1\n{}\n", layer, place(p, height),
                        width_m / 2 / unit_m, dxf_text(words));
  };
  for (const auto& [number, name, design] : roads) {
    const Alignment& road = design.route.alignment;
    text += "0\nPOLYLINE\n8\nCENTRE_LINE\n66\n1\n10\n0\n20\n0\n30\n0\n70\n8\n";
    for (std::size_t i = 0; i < road.stations.size(); ++i)
      text +=
          "0\nVERTEX\n8\nCENTRE_LINE\n" + place(road.stations[i].at, road.heights[i]) + "70\n32\n";
    text += "0\nSEQEND\n8\nCENTRE_LINE\n";
    label("NAMES", road.stations[0].at, road.heights[0], name);
    for (std::size_t i = 0; i < road.structures.size(); ++i) {
      constexpr double kMarkM = 100;
      const Station& own = road.stations[i];
      const Station& next = road.stations[i + 1];
      const Point aside = left_of(next.at - own.at) * (width_m / distance(own.at, next.at));
      if (const double mark = kMarkM * std::ceil(own.chainage / kMarkM); mark < next.chainage) {
        const Point at =
            between(own.at, next.at, (mark - own.chainage) / (next.chainage - own.chainage));
        line("STATIONS", at - aside * 0.5, at + aside * 0.5, road.heights[i]);
        label("STATIONS", at + aside, road.heights[i],
              fmt::format("{:.0f}+{:03.0f}", std::floor(mark / 1000), std::fmod(mark, 1000)));
      }
      if (i == 0 || road.structures[i] == road.structures[i - 1]) continue;
      line("STRUCTURES", own.at - aside, own.at + aside, road.heights[i]);
      label("STRUCTURES", own.at - aside, road.heights[i], name_of(road.structures[i]));
    }
    for (const Culvert& culvert : design.culverts)
      label("CULVERTS", culvert.at, design.geometry.profile.at(culvert.chainage).x,
            culvert.ford ? "ford" : "culvert");
  }
  return text + "0\nENDSEC\n0\nEOF\n";
}

std::string kml(const Transform& to_degrees, std::span<const NamedDesign> roads) {
  const Xml document;
  const Xml root =
      document.add("kml", {{"xmlns", "http://www.opengis.net/kml/2.2"}}).add("Document");
  root.add("description").write(escape_xml(join(credits(), "; ")));
  const Xml folder = root.add("Folder");
  folder.add("name").write("roads");
  for (const NamedDesign& road : roads)
    for (Road piece : road.design.route.alignment.pieces()) {
      const Xml mark = folder.add("Placemark");
      mark.add("name").write(road.name);
      mark.add("description").write(name_of(piece.structure));
      const Xml style = mark.add("Style").add("LineStyle");
      style.add("color").write(std::array{"ff1e28c2", "ffd86515", "ff1c1c1c"}.at(
          static_cast<std::size_t>(piece.structure)));
      style.add("width").write("3");
      to_degrees.apply(piece.line);
      std::string points;
      for (std::size_t i = 0; i < piece.line.size(); ++i)
        points += fmt::format("{:.8f},{:.8f},{:.3f} ", piece.line[i].x, piece.line[i].y,
                              piece.heights[i]);
      mark.add("LineString").add("coordinates").write(trim(points));
    }
  return kDeclaration + document.text() + "\n";
}

std::string gpx(const Transform& to_degrees, std::span<const NamedDesign> roads) {
  const Xml document;
  const Xml root = document.add(
      "gpx",
      {{"version", "1.1"}, {"creator", "Wend"}, {"xmlns", "http://www.topografix.com/GPX/1/1"}});
  root.add("metadata").add("desc").write(join(credits(), "; "));
  for (const NamedDesign& road : roads) {
    const Xml track = root.add("trk");
    track.add("name").write(road.name);
    const Xml segment = track.add("trkseg");
    const Alignment& line = road.design.route.alignment;
    for (std::size_t i = 0; i < line.stations.size(); ++i) {
      const Point p = to_degrees(line.stations[i].at);
      segment
          .add("trkpt", {{"lat", fmt::format("{:.8f}", p.y)}, {"lon", fmt::format("{:.8f}", p.x)}})
          .add("ele")
          .write(fmt::format("{:.3f}", line.heights[i]));
    }
  }
  return kDeclaration + document.text() + "\n";
}

}  // namespace

bool is_road_format(const std::string& path) {
  return has_extension(path, {".xml", ".dxf", ".kml", ".gpx"});
}

void write_designs(const std::string& path, const Costing& costing,
                   std::span<const NamedDesign> roads, const std::string& summary) {
  const std::string& crs = costing.terrain().frame.crs;
  if (!is_road_format(path))
    return write_layers(path, crs, layers_of(roads, costing), {{"WEND_SUMMARY", summary}});
  write_file(path, has_extension(path, {".xml"})
                       ? land_xml(costing.terrain(), roads, costing.cross_section())
                   : has_extension(path, {".dxf"})
                       ? dxf(roads, costing.terrain(), costing.standard().width_m)
                   : has_extension(path, {".kml"}) ? kml({crs, kLonLat}, roads)
                                                   : gpx({crs, kLonLat}, roads));
}

std::string stations_csv(std::span<const NamedDesign> roads) {
  std::string rows = "route,chainage_m,x,y,ground_m,road_m,grade_percent,curvature,structure\n";
  for (const NamedDesign& named : roads) {
    const Alignment& road = named.design.route.alignment;
    for (std::size_t i = 0; i < road.stations.size(); ++i) {
      const Station& station = road.stations[i];
      const std::size_t stretch = std::min(i, road.structures.size() - 1);
      rows += fmt::format("{},{:.2f},{:.3f},{:.3f},{:.3f},{:.3f},{:.3f},{:.6f},{}\n", named.number,
                          station.chainage, station.at.x, station.at.y, road.ground[i],
                          road.heights[i], road.grade_percent(stretch), station.curvature,
                          name_of(road.structures[stretch]));
    }
  }
  return rows;
}

}  // namespace wend
