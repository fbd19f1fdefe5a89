#include "map/score_answers.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "map/figures.hpp"
#include "score/breakdown.hpp"

namespace wend {

namespace {
/// Zero if it could not be worked out.
double figure(const Json& row, const char* key) {
  return row.at(key).is_null() ? 0 : row.at(key).get<double>();
}
std::string whole_percent(double fraction) {
  return fraction > 0 && fraction < 0.005           ? "under 1%"
         : fraction >= 0.995 && fraction < 1 - 1e-9 ? "over 99%"
                                                    : fmt::format("{:.0f}%", 100 * fraction);
}
std::string percent_of(const Json& row, const char* key) { return whole_percent(figure(row, key)); }
double all_km(const Json& row) { return figure(row, "km") + figure(row, "real_km"); }
double missed_km(const Json& row) { return figure(row, "real_km") * (1 - figure(row, "recall")); }
double on_nothing(const Json& row) {
  return std::max(0.0, 1 - figure(row, "precision") - figure(row, "on_lesser"));
}
double stray_km(const Json& row) { return figure(row, "km") * on_nothing(row); }

bool leaves_nothing(const Json& summary) {
  return summary.at("scores").at(0).value("real_km", 1.0) == 0;
}

std::string given(const Json& summary) {
  if (!summary.contains("given_km")) return {};
  return fmt::format(
      " The {} km that were given are not scored, and the real roads beside them count as lesser "
      "ones.",
      in_words(figure(summary, "given_km")));
}

std::string against_chance(const Json& summary) {
  const Json& row = summary.at("scores").at(0);
  const double chance = figure(row, "chance_f1");
  return fmt::format(
      "The generated roads score an F1 of {:.2f} against the real ones, where the same roads moved "
      "at random score {:.2f}. The 90% interval is {:.2f} to {:.2f}, so {}. A road matches if it "
      "lies within {} m of the other set{}.",
      figure(row, "f1"), chance, figure(row, "f1_low"), figure(row, "f1_high"),
      figure(row, "f1_low") > chance    ? "the network does better than luck"
      : figure(row, "f1_high") < chance ? "the network does worse than luck"
                                        : "the network cannot be told from luck",
      in_words(figure(row, "tolerance")),
      summary.contains("max_angle") ? fmt::format(" and runs the same way, to within {:g} degrees",
                                                  figure(summary, "max_angle"))
                                    : "");
}

std::string outcomes(const Json& summary) {
  const Json& row = summary.at("scores").at(0);
  const std::string rest = whole_percent(on_nothing(row));
  const std::string others =
      figure(summary, "lesser_km") + figure(row, "on_lesser") > 0
          ? fmt::format(
                ", {} on a lesser road that is not scored, and {} on no road of the reference.",
                percent_of(row, "on_lesser"), rest)
          : fmt::format(
                ", and {} on none. The reference holds no lesser roads, so it cannot tell whether "
                "those lie on lanes.",
                rest);
  return fmt::format(
      " Of the {} km that were generated, {} lie on a scored road{} The network finds {} of the {} "
      "km of scored real road.",
      in_words(figure(row, "km")), percent_of(row, "precision"), others, percent_of(row, "recall"),
      in_words(figure(row, "real_km")));
}

std::string unmapped(const Json& summary) {
  if (!summary.contains("unmapped")) return {};
  const Json& part = summary.at("unmapped");
  return fmt::format(
      " The reference seems to cover only part of the area, which would make the precision too "
      "low: {} of the generated length is over {} km from all its ways.",
      percent_of(part, "share"), in_words(figure(part, "farther_than_km"), 2));
}

std::string rivals(const Json& summary) {
  std::string text;
  const Json rows = summary.value("compared", Json::array());
  for (std::size_t i = 1; i < rows.size(); ++i)
    text += fmt::format(" {} scores {:.2f} where {} scores {:.2f}, which is {}.",
                        rows[i].at("network").get<std::string>(), figure(rows[i], "f1"),
                        rows[0].at("network").get<std::string>(), figure(rows[0], "f1"),
                        rows[i].at("verdict") == "within noise"
                            ? "a difference within the noise"
                            : rows[i].at("verdict").get<std::string>() + " by more than the noise");
  return text;
}

std::string worst_class(const Json& rows) {
  if (rows.size() < 2) return {};
  double all_missed_km = 0;
  for (const Json& row : rows) all_missed_km += missed_km(row);
  const Json& worst = *std::ranges::max_element(rows, {}, missed_km);
  if (!(missed_km(worst) > 0)) return {};
  return fmt::format(
      "The network misses {} km of real road, and {} km of that are of the class {}, of which it "
      "finds {}. ",
      in_words(all_missed_km), in_words(missed_km(worst)), worst.at("class").get<std::string>(),
      percent_of(worst, "recall"));
}

/// The rows with the lowest and the highest F1, of those that hold enough road to tell.
std::optional<std::pair<Json, Json>> extremes(const Json& rows, double least_fraction) {
  double whole_km = 0;
  for (const Json& row : rows) whole_km += all_km(row);
  std::vector<Json> telling;
  for (const Json& row : rows)
    if (all_km(row) >= least_fraction * whole_km && row.at("f1").is_number() &&
        !row.at("from").is_null())
      telling.push_back(row);
  if (telling.size() < 2) return {};
  const auto [low, high] =
      std::ranges::minmax_element(telling, {}, [](const Json& row) { return figure(row, "f1"); });
  return std::pair(*low, *high);
}

/// `where` puts a band's two limits into words.
std::string worst_band(const Json& rows, const char* quantity,
                       std::string (*where)(double, double)) {
  constexpr double kLeastFraction = 0.05;
  constexpr double kNotableF1 = 0.05;
  const auto found = extremes(rows, kLeastFraction);
  if (!found) return {};
  const auto& [worst, best] = *found;
  if (figure(best, "f1") - figure(worst, "f1") < kNotableF1)
    return fmt::format("The {} makes little difference where most of the roads are. ", quantity);
  const auto place = [&](const Json& row) { return where(figure(row, "from"), figure(row, "to")); };
  return fmt::format("F1 is {:.2f} {}, against {:.2f} {}. ", figure(worst, "f1"), place(worst),
                     figure(best, "f1"), place(best));
}

std::string on_slopes(double from, double to) {
  return from == 0 ? fmt::format("on ground that slopes by less than {:g}%", to)
                   : fmt::format("on ground that slopes by {:g} to {:g}%", from, to);
}

std::string from_towns(double from, double to) {
  return from == 0 ? fmt::format("within {:g} km of a major town", to)
                   : fmt::format("at {:g} to {:g} km from a major town", from, to);
}

std::string worst_zone(Json rows) {
  if (!rows.empty() && rows.back().at("name") == kNoZone) rows.erase(rows.size() - 1);
  if (rows.size() < 2) return {};
  const auto wrong_km = [](const Json& row) { return missed_km(row) + stray_km(row); };
  const Json& worst = *std::ranges::max_element(rows, {}, wrong_km);
  if (!(wrong_km(worst) > 0)) return {};
  const std::string name = worst.at("name");
  const std::string town = worst.at("largest_town");
  return fmt::format(
      "By length, the district with the most errors is {}{}. There {} km of real road are missed, "
      "and {} km of generated road lie on no road of the reference.",
      name, town.empty() || town == name ? "" : ", around " + town, in_words(missed_km(worst)),
      in_words(stray_km(worst)));
}
}  // namespace

std::string score_answer(const Json& summary) {
  const Json& row = summary.at("scores").at(0);
  if (leaves_nothing(summary))
    return "The classes and the given roads leave no real road to find, so the score says nothing.";
  if (row.contains("chance_f1"))
    return against_chance(summary) + given(summary) + outcomes(summary) + unmapped(summary) +
           rivals(summary);
  // Earlier releases measured less.
  return fmt::format(
      "{} of the generated roads' length lies within {} m of a scored road, where chance would "
      "give {}. They cover {} of the real roads.",
      percent_of(row, "precision"), in_words(figure(row, "tolerance")), percent_of(row, "chance"),
      percent_of(row, "recall"));
}

std::string failures_answer(const Json& summary) {
  if (leaves_nothing(summary)) return {};
  const auto table = [&](const char* key) { return summary.value(key, Json::array()); };
  return trim(worst_class(table("by_real_class")) +
              worst_band(table("by_slope"), "slope", on_slopes) +
              worst_band(table("by_remoteness"), "distance from the major towns", from_towns) +
              worst_zone(table("by_zone")));
}

}  // namespace wend
