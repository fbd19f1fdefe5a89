// The part of road_formats.hpp that writes LandXML.
#include <fmt/format.h>

#include <ctime>
#include <set>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "geometry/measure.hpp"
#include "io/crs.hpp"
#include "io/provenance.hpp"
#include "io/road_formats.hpp"
#include "style/xml.hpp"

namespace wend {
namespace {

std::string decimals(double value) { return fmt::format("{:.6f}", value); }

/// Puts one road on the grid and into the unit of the file. Both grids keep angles, so an element
/// keeps its shape, and takes the scale at its own place.
class Drafting {
 public:
  Drafting(const std::string& from, const std::string& to, std::span<const Element> elements)
      : transform_(from, to), unit_m_(metres_per_unit(to)) {
    for (const Element& element : elements) {
      const Point middle = element.at(element.length_m / 2).at;
      const double scale =
          distance(transform_(middle - Point{1, 0}), transform_(middle + Point{1, 0})) / 2;
      stations_.push_back(stations_.back() +
                          Point{1, transform_.identity() ? 1 : scale} * element.length_m);
    }
  }

  double station(double chainage) const { return value_at(stations_, chainage); }
  /// Of a height or a width.
  double measure(double metres) const { return metres / unit_m_; }

  /// Northing first.
  void add_point(const Xml& parent, const char* name, Point p) const {
    p = transform_(p);
    parent.add(name).write(decimals(p.y) + " " + decimals(p.x));
  }

 private:
  Transform transform_;
  double unit_m_;
  Line stations_{{}};  ///< The file's station against the chainage.
};

void add_element(const Xml& parent, const Element& element, double chainage, const Drafting& file) {
  const double length = file.station(chainage + element.length_m) - file.station(chainage);
  const Pose end = element.at(element.length_m);
  const double curvature =
      element.first_curvature != 0 ? element.first_curvature : element.last_curvature;
  const auto radius = [&](double own) {
    return own == 0 ? "INF" : decimals(length / element.length_m / std::abs(own));
  };
  Xml::Attributes attributes{{"length", decimals(length)},
                             {"staStart", decimals(file.station(chainage))}};
  const bool arc = curvature != 0 && element.first_curvature == element.last_curvature;
  if (curvature != 0) attributes.emplace_back("rot", curvature > 0 ? "ccw" : "cw");
  if (arc)
    attributes.insert(attributes.end(), {{"crvType", "arc"}, {"radius", radius(curvature)}});
  else if (curvature != 0)
    attributes.insert(attributes.end(), {{"spiType", "clothoid"},
                                         {"radiusStart", radius(element.first_curvature)},
                                         {"radiusEnd", radius(element.last_curvature)}});
  const Xml own = parent.add(curvature == 0 ? "Line" : arc ? "Curve" : "Spiral", attributes);
  const Point in = heading(element.start.heading);
  file.add_point(own, "Start", element.start.at);
  if (arc) file.add_point(own, "Center", element.start.at + left_of(in) * (1 / curvature));
  if (!arc && curvature != 0)
    file.add_point(own, "PI",
                   element.start.at + in * (cross(end.at - element.start.at, heading(end.heading)) /
                                            cross(in, heading(end.heading))));
  file.add_point(own, "End", end.at);
}

/// The bank is run in along a curve's first spiral, and out along its second.
void add_superelevation(const Xml& parent, std::span<const Element> elements,
                        const CrossSection& shape, const Drafting& file) {
  const auto station = [&](double at) { return decimals(file.station(at)); };
  double chainage = 0;
  for (std::size_t i = 0; i < elements.size(); chainage += elements[i++].length_m) {
    const double curvature = elements[i].first_curvature;
    if (curvature == 0 || curvature != elements[i].last_curvature) continue;
    const double end = chainage + elements[i].length_m;
    const std::string first = station(chainage - elements[i - 1].length_m);
    const std::string last = station(end + elements[i + 1].length_m);
    const Xml bank = parent.add("Superelevation", {{"staStart", first}, {"staEnd", last}});
    bank.add("BeginRunoffSta").write(first);
    bank.add("FullSuperSta").write(station(chainage));
    bank.add("FullSuperelev").write(fmt::format("{:.3f}", 100 * shape.superelevation(curvature)));
    bank.add("RunoffSta").write(station(end));
    bank.add("EndofRunoutSta").write(last);
  }
}

/// The carriageway's edges wherever an element starts or ends, as offsets to the right and heights.
void add_carriageway(const Xml& parent, const NamedDesign& road, std::span<const Element> elements,
                     const CrossSection& shape, const Drafting& file) {
  const Xml sections = parent.add("CrossSects");
  const auto add = [&](double chainage, double curvature) {
    const double height = road.design.geometry.profile.at(chainage).x;
    const Xml surface = sections.add("CrossSect", {{"sta", decimals(file.station(chainage))}})
                            .add("DesignCrossSectSurf", {{"name", "Carriageway"}});
    for (const double right : {-1, 0, 1}) {
      const bool inner = right * curvature < 0;
      const double metres_out =
          std::abs(right) * shape.width_m / 2 + (inner ? shape.widening_m(curvature) : 0);
      surface.add("CrossSectPnt")
          .write(fmt::format("{:.3f} {:.3f}", file.measure(right * metres_out),
                             file.measure(height + (inner ? -1 : 1) * metres_out *
                                                       shape.superelevation(curvature))));
    }
  };
  double chainage = 0;
  for (const Element& element : elements)
    add(std::exchange(chainage, chainage + element.length_m), element.first_curvature);
  add(chainage, 0);
}

void add_profile(const Xml& parent, const NamedDesign& road, const Drafting& file) {
  constexpr double kRounding = 1e-5;  // Curves that touch must not overlap once they are written.
  const Alignment& line = road.design.route.alignment;
  const Profile& profile = road.design.geometry.profile;
  const Xml both = parent.add("Profile", {{"name", road.name}});
  std::string ground;
  for (std::size_t i = 0; i < line.stations.size(); ++i)
    ground += fmt::format("{:.3f} {:.3f} ", file.station(line.stations[i].chainage),
                          file.measure(line.ground[i]));
  both.add("ProfSurf", {{"name", "Ground"}}).add("PntList2D").write(trim(ground));
  const Xml design = both.add("ProfAlign", {{"name", road.name}});
  for (std::size_t i = 0; i < profile.corners.size(); ++i) {
    const auto [chainage, height] = profile.corners[i];
    const double half_m = profile.curve_m(i) / 2;
    const double length = 2 * std::min(file.station(chainage + half_m) - file.station(chainage),
                                       file.station(chainage) - file.station(chainage - half_m));
    (half_m > 0 ? design.add("ParaCurve", {{"length", decimals(length - kRounding)}})
                : design.add("PVI"))
        .write(decimals(file.station(chainage)) + " " + decimals(file.measure(height)));
  }
}

}  // namespace

std::string land_xml(const Terrain& terrain, std::span<const NamedDesign> roads,
                     const CrossSection& shape) {
  // The format knows metres and the two feet.
  const double unit_m = terrain.drawing_crs.empty() ? 1 : metres_per_unit(terrain.drawing_crs);
  const bool in_feet = std::abs(unit_m / 0.3048 - 1) < 3e-6;
  const std::string& crs = in_feet ? terrain.drawing_crs : terrain.frame.crs;
  const std::time_t clock = std::time(nullptr);
  std::tm now{};
  gmtime_r(&clock, &now);
  const Xml document;
  const Xml root = document.add(
      "LandXML",
      {{"xmlns", "http://www.landxml.org/schema/LandXML-1.2"},
       {"version", "1.2"},
       {"date", fmt::format("{}-{:02}-{:02}", 1900 + now.tm_year, 1 + now.tm_mon, now.tm_mday)},
       {"time", fmt::format("{:02}:{:02}:{:02}", now.tm_hour, now.tm_min, now.tm_sec)}});
  if (in_feet)
    root.add("Units").add("Imperial", {{"areaUnit", "squareFoot"},
                                       {"linearUnit", unit_m > 0.3048003 ? "USSurveyFoot" : "foot"},
                                       {"volumeUnit", "cubicYard"},
                                       {"temperatureUnit", "fahrenheit"},
                                       {"pressureUnit", "inHG"}});
  else
    root.add("Units").add("Metric", {{"areaUnit", "squareMeter"},
                                     {"linearUnit", "meter"},
                                     {"volumeUnit", "cubicMeter"},
                                     {"temperatureUnit", "celsius"},
                                     {"pressureUnit", "HPA"}});
  const std::string name = describe_crs(crs);
  Xml::Attributes system{{"desc", name}, {"ogcWktCode", older_wkt(crs)}};
  if (Metadata made = provenance(); made.contains(kVerticalDatumKey))
    system.emplace_back("verticalDatum", made[kVerticalDatumKey]);
  if (const std::size_t code = name.rfind("(EPSG:"); code != std::string::npos)
    system.emplace_back("epsgCode", name.substr(code + 6, name.size() - code - 7));
  root.add("CoordinateSystem", system);
  root.add("Application",
           {{"name", "Wend"}, {"version", version()}, {"desc", join(credits(), "; ")}});
  const Xml all = root.add("Alignments");
  std::set<std::string> taken;
  for (const NamedDesign& road : roads) {
    std::string own = road.name;
    while (!taken.insert(own).second) own += fmt::format(" ({})", road.number);
    const std::vector<Element> elements = elements_of(road.design.geometry.bends);
    const Drafting file(terrain.frame.crs, crs, elements);
    const Xml alignment =
        all.add("Alignment", {{"name", own},
                              {"length", decimals(file.station(length_of(elements)))},
                              {"staStart", "0"}});
    const Xml geometry = alignment.add("CoordGeom");
    double chainage = 0;
    for (const Element& element : elements)
      add_element(geometry, element, std::exchange(chainage, chainage + element.length_m), file);
    add_profile(alignment, road, file);
    add_carriageway(alignment, road, elements, shape, file);
    if (shape.design_kmh > 0) add_superelevation(alignment, elements, shape, file);
  }
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + document.text() + "\n";
}

}  // namespace wend
