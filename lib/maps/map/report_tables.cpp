#include "map/report_tables.hpp"

#include <fmt/format.h>

#include <map>

#include "core/text.hpp"
#include "io/json.hpp"
#include "map/figures.hpp"
#include "map/plot.hpp"

namespace wend {

namespace {

std::string caption_of(const std::string& key) {
  static const std::map<std::string, std::string> captions{
      {"facilities",
       "Each facility's catchment is the people for whom it is the quickest to reach."},
      {"projects",
       "The projects are in the order in which to build them, and numbered so on the map. Each "
       "one's gain is on top of those before it. Person-minutes are the minutes saved on one trip, "
       "summed over everyone."},
      {"scores",
       "Precision is the share of the generated roads that lies within the tolerance of a scored "
       "real road. Recall is the share of the real roads that lies as near to a generated one. F1 "
       "combines the two. Major roads are held against the real major roads and minor ones against "
       "the rest, if the real roads have classes. Roads that were given do not count."},
      {"compared",
       "All are held against the same real roads, at the first tolerance. A difference from the "
       "first network is more than noise if its 90% interval leaves out zero."},
      {"by_tolerance",
       "A wider tolerance always matches more. The earlier the curves rise, the closer the "
       "generated roads follow the real ones."},
      {"by_real_class",
       "This is how much of each class of real road the network finds. A road also counts as found "
       "where a generated one only crosses it. The last column leaves that out: it counts only "
       "roads that run the "
       "same way, to within 30 degrees."},
      {"by_pair",
       "The deviation is the area between a path and its namesake, over the distance between their "
       "ends."},
      {"by_slope",
       "The slope is that of the ground under the road, in percent, and not the road's own grade."},
      {"by_remoteness",
       "The distance is to the nearest major town, in kilometres as the crow flies."},
      {"by_zone",
       "Each district has the roads that lie in it, though they may match roads across its border. "
       "A square is named by the coordinates of its south-west corner."},
      {"missed",
       "These are the longest stretches of one real road that no generated road matches. They are "
       "numbered so on the map."},
      {"largest_towns",
       "These populations steer the network. Where the source has none, one is assumed from the "
       "kind of place, such as 4,000 for a town and 600 for a village."},
      {"speeds",
       "These are speeds on level ground. Walking and cycling are slower on slopes. A class of "
       "road has the mean of its sections' speeds."},
      {"sites",
       "A site's people are those whose trip it shortens. Lines on the map join it to them."},
      {"worst", "These are numbered so on the map. Each fails alone, between two junctions."},
      {"prices",
       "Each price is for one of the units named. Built-in rates are in US dollars, for a sealed "
       "rural road of two lanes. They leave out land."}};
  return captions.contains(key) ? "<p>" + escape_xml(captions.at(key)) + "</p>\n" : "";
}

Line points_of(const Json& rows, const char* x, const char* y) {
  Line points;
  for (const Json& row : rows)
    if (row.contains(x) && row.contains(y) && row[x].is_number() && row[y].is_number())
      points.push_back({row[x].get<double>(), row[y].get<double>()});
  return points;
}

std::string plot_of(const std::string& key, const Json& rows) {
  constexpr Colour kFirst{0x0072b2};
  constexpr Colour kSecond{0xd55e00};
  if (key == "by_confidence")
    return plot_shares({{"precision", kFirst, points_of(rows, "share", "precision")},
                        {"recall", kSecond, points_of(rows, "share", "recall")}},
                       "share of the length, most confident first");
  if (key == "by_tolerance")
    return plot_shares({{"precision", kFirst, points_of(rows, "tolerance", "precision")},
                        {"recall", kSecond, points_of(rows, "tolerance", "recall")}},
                       "tolerance (m)");
  if (key == "curve") {
    const Line before = points_of(rows, "minutes", "before");
    const Line after = points_of(rows, "minutes", "after");
    if (after.empty()) return plot_shares({{"people within that time", kFirst, before}}, "minutes");
    return plot_shares({{"before", kFirst, before}, {"after", kSecond, after}}, "minutes");
  }
  if (key != "projects" || rows.size() < 3) return {};
  Line sums{{}};
  for (const Point step : points_of(rows, "price", "person_minutes_saved"))
    sums.push_back(sums.back() + step);
  const double all = sums.back().y;
  if (!(all > 0)) return {};
  for (Point& sum : sums) sum.y /= all;
  return plot_shares({{"share of the plan's time saving", kFirst, sums}}, "money spent");
}

/// One that says nothing in any row.
bool is_idle(const std::string& column, const Json& rows) {
  return column != "extra_m" && std::ranges::all_of(rows, [&](const Json& row) {
           return !row.contains(column) || row[column].is_null() ||
                  (row[column] == 0 &&
                   is_one_of(column, "moved_m bridge_m unreached people_newly_reached"));
         });
}

/// The columns that answer the reader's question. The others are shown on request.
bool matters(const std::string& key, const std::string& column) {
  static const std::map<std::string, std::string> chosen{
      {"projects", "step name km price person_minutes_saved people_brought_within benefit_cost"},
      {"worst", "rank name people people_cut_off person_minutes_lost extra_m"},
      {"scores", "tolerance class against precision recall f1 chance_f1 on_lesser"},
      {"compared", "network precision recall f1 chance_f1 verdict"},
      {"by_slope", "from to real_km precision recall f1"},
      {"by_remoteness", "from to real_km precision recall f1"},
      {"by_zone", "name largest_town precision recall f1"},
      {"links", "rank name km people_brought_within person_minutes_saved"},
      {"zones", "name people share_within people_brought_within people_cut_off people_turned_away"},
      {"alternatives", "route length_m max_grade cost price shared_with_first"},
      {"routes", "route name length_m max_grade price"}};
  return !chosen.contains(key) || is_one_of(column, chosen.at(key));
}
}  // namespace

std::string table_of(const std::string& key, const Json& rows, const Run& run,
                     const RowLinks& links) {
  constexpr std::size_t kMostRows = 500;
  std::string html = "<h3>" + escape_xml(heading_of(key, run)) + "</h3>" + caption_of(key) +
                     plot_of(key, rows) + links.picture;
  if (is_one_of(key, "curve by_tolerance")) return html;
  std::string head;
  std::vector<std::string> lines(std::min(rows.size(), kMostRows));
  for (const auto& column : rows.front().items()) {
    const std::string& name = column.key();
    if (is_idle(name, rows) || column.value().is_structured()) continue;
    const bool text = std::ranges::any_of(
        rows, [&](const Json& row) { return row.value(name, Json()).is_string(); });
    const std::string kinds =
        trim(fmt::format("{} {}", text ? "" : "n", matters(key, name) ? "" : "more"));
    const std::string classes = kinds.empty() ? "" : " class=\"" + kinds + '"';
    head += fmt::format("<th{}>{}</th>", classes, escape_xml(heading_of(name, run)));
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i] += fmt::format("<td{}>{}</td>", classes,
                              escape_xml(figure_of(name, rows[i].value(name, Json()))));
  }
  html += fmt::format("<div class=\"wide\"><table><thead><tr>{}</tr></thead>\n", head);
  for (std::size_t i = 0; i < lines.size(); ++i)
    html += fmt::format(
        "<tr{}>{}</tr>\n",
        i >= links.features.size()
            ? ""
            : fmt::format(R"( data-layer="{}" data-feature="{}")", links.layer, links.features[i]),
        lines[i]);
  html += "</table></div>\n";
  return lines.size() == rows.size()
             ? html
             : html + fmt::format("<p>These are the first {} of {} rows.</p>\n", lines.size(),
                                  figure_of("", rows.size()));
}

std::string values_of(const Json& object, const Run& run) {
  std::string html;
  for (const auto& item : object.items())
    html +=
        fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_xml(heading_of(item.key(), run)),
                    escape_xml(figure_of(item.key(), item.value())));
  return html.empty() ? "" : "<dl>" + html + "</dl>\n";
}

}  // namespace wend
