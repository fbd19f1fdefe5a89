#include "io/road_formats.hpp"

#include <fmt/format.h>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/vector.hpp"
#include "style/xml.hpp"

namespace wend {
namespace {

constexpr const char* kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

std::vector<Layer> layers_of(std::span<const NamedDesign> roads, double width_m) {
  using enum Field::Type;
  Layer lines{"roads",
              Shape::kLine,
              {{"route", kInteger},
               {"structure"},
               {"length_m", kReal},
               {"max_grade", kReal},
               {"width_m", kReal},
               {"name"}}};
  Layer culverts{"culverts", Shape::kPoint, {{"route", kInteger}, {"kind"}, {"chainage_m", kReal}}};
  for (const auto& [number, name, design] : roads) {
    for (const Road& piece : design.route.alignment.pieces())
      lines.features.push_back({.values = {number, name_of(piece.structure), length(piece.line),
                                           piece.max_grade, width_m, name},
                                .lines = {piece.line},
                                .heights = piece.heights});
    for (const Culvert& culvert : design.culverts)
      culverts.features.push_back(
          {{number, culvert.ford ? "ford" : "culvert", culvert.chainage}, {culvert.at}});
  }
  return {lines, culverts};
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
std::string dxf(std::span<const NamedDesign> roads, double width_m) {
  std::string text =
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  const auto place = [](Point p, double height) {
    return fmt::format("10\n{:.4f}\n20\n{:.4f}\n30\n{:.4f}\n", p.x, p.y, height);
  };
  const auto line = [&](const char* layer, Point a, Point b, double height) {
    text += fmt::format("0\nLINE\n8\n{}\n{}11\n{:.4f}\n21\n{:.4f}\n31\n{:.4f}\n", layer,
                        place(a, height), b.x, b.y, height);
  };
  const auto label = [&](const char* layer, Point p, double height, const std::string& words) {
    text += fmt::format("0\nTEXT\n8\n{}\n{}40\n{}\n1\n{}\n", layer, place(p, height), width_m / 2,
                        dxf_text(words));
  };
  for (const auto& [number, name, design] : roads) {
    const Alignment& road = design.route.alignment;
    text += "0\nPOLYLINE\n8\nCENTRE_LINE\n66\n1\n" + place({}, 0) + "70\n8\n";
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

void write_designs(const std::string& path, const std::string& crs,
                   std::span<const NamedDesign> roads, double width_m, const std::string& summary) {
  if (!is_road_format(path))
    return write_layers(path, crs, layers_of(roads, width_m), {{"WEND_SUMMARY", summary}});
  write_file(path, has_extension(path, {".xml"})   ? land_xml(crs, roads)
                   : has_extension(path, {".dxf"}) ? dxf(roads, width_m)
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
