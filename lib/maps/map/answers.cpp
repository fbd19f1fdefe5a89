#include "map/answers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "io/json.hpp"
#include "map/figures.hpp"
#include "map/score_answers.hpp"

namespace wend {
namespace {

/// Throws if it is missing.
double number(const Json& object, const char* key) { return object.at(key).get<double>(); }
std::string words(const Json& object, const char* key) { return in_words(number(object, key)); }

std::string name_of(const Json& row) { return isolated(figure_of("name", row.at("name"))); }

std::string people(const Json& object, const char* key) {
  return in_words(std::round(number(object, key)));
}

/// "a, b and c".
std::string listed(std::vector<std::string> parts) {
  if (parts.size() < 2) return join(parts);
  const std::string last = std::move(parts.back());
  parts.pop_back();
  return join(parts) + " and " + last;
}

std::string benefit(const Json& summary) {
  return fmt::format(
      "brings {} more people within {} minutes of a facility, and shortens the average trip by {} "
      "minutes",
      people(summary, "people_brought_within"), words(summary, "limit_minutes"),
      in_words(number(summary, "person_minutes_saved") / std::max(1.0, number(summary, "people")),
               2));
}

bool is_assumed(const Json& row) { return row.value("assumed", false); }

std::string money(double amount, const Json& summary) {
  return currency_of(summary) + in_words(amount);
}

const char* assumed(const Json& prices) {
  if (std::ranges::none_of(prices, is_assumed)) return "";
  return std::ranges::all_of(prices, is_assumed)
             ? " The prices rest on assumed unit rates, which are listed below, and not on local "
               "ones."
             : " Some of the unit rates are assumptions; they are listed below.";
}

std::string access_answer(const Json& summary) {
  const Json& rows = summary.at("within");
  const Json& main = *std::ranges::min_element(
      rows, {}, [](const Json& row) { return std::abs(number(row, "minutes") - 60); });
  const auto fraction = [&](const Json& row) {
    return percent(number(row, "people") / std::max(1e-9, number(summary, "people")));
  };
  std::string text =
      fmt::format("Of {} people, {} ({}) are within {} minutes of a facility.",
                  in_digits(number(summary, "people")), in_digits(number(main, "people")),
                  fraction(main), words(main, "minutes"));
  std::vector<std::string> others;
  for (const Json& row : rows)
    if (&row != &main)
      others.push_back(fmt::format("{} within {} minutes", fraction(row), words(row, "minutes")));
  if (!others.empty()) text += " The share is " + listed(others) + ".";
  std::vector<Json> zones = summary.value("zones", std::vector<Json>());
  std::erase_if(zones, [](const Json& zone) { return !zone.at("share_within").is_number(); });
  if (zones.size() > 1) {
    const Json worst =
        std::ranges::min(zones, {}, [](const Json& zone) { return number(zone, "share_within"); });
    text += fmt::format(" {} is served worst, with {} within {} minutes.", name_of(worst),
                        percent(number(worst, "share_within")), words(summary, "limit_minutes"));
  }
  return text +
         (summary.contains("person_minutes_saved") ? " The plan " + benefit(summary) + "." : "");
}

/// The projects that bring the most people within the limit.
std::string who_gains(std::vector<Json> projects) {
  constexpr std::size_t kNamed = 3;
  const auto gain = [](const Json& project) { return number(project, "people_brought_within"); };
  std::erase_if(projects, [&](const Json& project) { return gain(project) < 1; });
  std::ranges::stable_sort(projects, std::greater(), gain);
  if (projects.size() < 2) return {};
  std::vector<std::string> names;
  for (const Json& project : std::span(projects).first(std::min(kNamed, projects.size())))
    names.push_back(
        fmt::format("{} ({})", name_of(project), people(project, "people_brought_within")));
  return " The most people gain from " + listed(names) + ".";
}

std::string short_links(const Json& summary) {
  const std::size_t count = summary.value("to_check", Json::array()).size();
  return count == 0
             ? ""
             : fmt::format(
                   " Check {} on the ground first, since so short a road may exist and only be "
                   "missing from the map.",
                   counted(count, "short link"));
}

/// What all the times assume.
std::string vehicles(const Json& summary) {
  if (!summary.contains("vehicle_share")) return {};
  return number(summary, "vehicle_share") == 100
             ? " The times assume that everyone has a vehicle at the nearest road."
             : fmt::format(
                   " The times assume that {}% of the people have a vehicle at the nearest road, "
                   "and that "
                   "the rest walk.",
                   words(summary, "vehicle_share"));
}

std::string closure(const Json& summary) {
  if (!summary.contains("closed_km")) return {};
  return fmt::format(
      " That is with {} km of road closed, which costs {} person-minutes and cuts off {} people.",
      words(summary, "closed_km"), words(summary, "person_minutes_lost"),
      people(summary, "people_cut_off"));
}

std::string locate_answer(const Json& summary) {
  const Json& sites = summary.at("sites");
  return fmt::format(
      "With {}, {} of {} people are within {} minutes of a facility, and the mean trip takes {} "
      "minutes.{} The most "
      "useful is {}, which serves {} people. No choice among the {} candidates is more than {}% "
      "better.",
      counted(sites.size(), "new site"), people(summary, "people_within"),
      people(summary, "people"), words(summary, "limit_minutes"), words(summary, "mean_minutes"),
      summary.contains("person_minutes_saved") ? " That " + benefit(summary) + "." : "",
      name_of(sites.at(0)), people(sites.at(0), "people"), words(summary, "candidates"),
      words(summary, "gap_percent"));
}

std::string plan_answer(const Json& summary) {
  const Json& projects = summary.at("projects");
  const Json prices = summary.value("prices", Json::array());
  const std::string budget = money(number(summary, "budget"), summary);
  const std::string price = money(number(summary, "price"), summary);
  const double all = std::max(1e-9, number(summary, "people"));
  const double before = number(summary, "people_within");
  const double after = before + number(summary, "people_brought_within");
  const std::string today = fmt::format(
      "Today {} of {} people ({}) are within {} minutes of a facility.", in_digits(before),
      in_digits(all), percent(before / all), words(summary, "limit_minutes"));
  if (projects.empty())
    return fmt::format("A budget of {} buys no project that helps. {}", budget, today);
  return fmt::format(
      "A budget of {} buys {}, {} km in all{}. {} The plan brings {} more within that time, which "
      "makes {} ({}), and shortens the average trip by {} minutes. Start with {}, which costs "
      "{}.{}{}{}",
      budget, counted(projects.size(), "project"), words(summary, "km"),
      price == budget ? "" : ", for " + price, today,
      in_digits(std::round(after) - std::round(before)), in_digits(after), percent(after / all),
      in_words(number(summary, "person_minutes_saved") / all, 2), name_of(projects[0]),
      money(number(projects[0], "price"), summary), who_gains(projects), assumed(prices),
      short_links(summary));
}

std::string pairs_answer(const Json& summary) {
  const Json& routes = summary.at("routes");
  double metres = 0;
  double price = 0;
  for (const Json& route : routes) {
    metres += number(route, "length_m");
    price += number(route, "price");
  }
  const auto failed = summary.at("failed").get<std::size_t>();
  constexpr std::size_t kMostNamed = 3;
  std::vector<std::string> names;
  for (const Json& pair : summary.value("failed_pairs", Json::array()))
    names.push_back(name_of(pair));
  const Json& most = *std::ranges::max_element(
      routes, {}, [](const Json& route) { return number(route, "price"); });
  return fmt::format(
      "Wend lays out {}, {} km in all, for {}. {} costs most, {}.{}{}",
      counted(routes.size(), "road"), in_words(metres / 1000), money(price, summary), name_of(most),
      money(number(most, "price"), summary),
      failed == 0 ? ""
                  : fmt::format(" No route was found for {}.", names.empty() || failed > kMostNamed
                                                                   ? counted(failed, "pair")
                                                                   : listed(names)),
      assumed(most.at("bill")));
}

/// What the first of several routes is best at.
std::string first_route(const Json& routes) {
  const auto best_by = [&](const char* key) {
    return *std::ranges::min_element(routes, {}, [&](const Json& own) { return number(own, key); });
  };
  const std::string easiest = words(best_by("cost"), "route");
  const std::string cheapest = words(best_by("price"), "route");
  return fmt::format(
      "There are {} routes that really differ. Route {} has the lowest cost in the search, which "
      "weighs length, slope, curves and works, and {} the lowest price. Route 1",
      routes.size(), easiest, cheapest == easiest ? "also" : "route " + cheapest);
}

std::string route_answer(const Json& summary) {
  if (summary.contains("failed")) return pairs_answer(summary);
  const Json& amounts = summary.at("quantities");
  const std::size_t count = summary.value("alternatives", Json::array()).size();
  return fmt::format(
      "{} is {} km long and at most {}% steep, with {} m of bridge and {} m of tunnel. It "
      "costs {}.{}",
      count > 1 ? first_route(summary.at("alternatives")) : "The road",
      in_words(number(summary, "length_m") / 1000), words(summary, "max_grade"),
      words(amounts, "bridge_m"), words(amounts, "tunnel_m"),
      money(number(summary, "price"), summary), assumed(summary.at("bill")));
}

std::string worst_failure(const Json& worst) {
  const std::string name = name_of(worst);
  if (!worst.contains("person_minutes_lost"))
    return fmt::format(
        "Of the sections that have a way round, the worst to lose is {}. Its way round is {} km "
        "longer. ",
        name, in_words(number(worst, "extra_m") / 1000));
  return fmt::format(
      "The worst section to lose is {}{}. It takes {} people to their nearest facility, and each "
      "would lose {} minutes on average.{} ",
      name, worst.value("extra_m", Json()).is_null() ? ", which has no way round by road" : "",
      people(worst, "people"),
      in_words(number(worst, "person_minutes_lost") / std::max(1.0, number(worst, "people")), 2),
      number(worst, "people_cut_off") >= 0.5
          ? fmt::format(" {} of them would reach none.", people(worst, "people_cut_off"))
          : "");
}

std::string detours_answer(const Json& summary) {
  const Json& worst = summary.at("worst");
  return fmt::format(
      "{}Of {} sections of road, {} have no way round if they fail. Those are {} km long.",
      worst.empty() ? "" : worst_failure(worst.at(0)), figure_of("", summary.at("sections")),
      figure_of("", summary.at("without_detour")), words(summary, "without_detour_km"));
}

/// Such as "outside the study area: 420", for the reasons that round to more than nothing.
std::string reasons(const Json& amounts, const char* unit) {
  std::vector<std::string> parts;
  for (const auto& item : amounts.items())
    if (item.value().get<double>() >= 0.5)
      parts.push_back(fmt::format("{}: {}{}",
                                  item.key() == "on_nodata"
                                      ? "in the sea or on ground without heights"
                                      : lower(heading_of(item.key())),
                                  in_words(std::round(item.value().get<double>())), unit));
  return join(parts, "; ");
}
}  // namespace

std::string answer_of(const std::string& tool, const Json& summary) {
  try {
    if (tool == "access" && !summary.at("within").empty())
      return access_answer(summary) + closure(summary) + vehicles(summary);
    if (tool == "plan") return plan_answer(summary) + vehicles(summary);
    if (tool == "locate") return locate_answer(summary) + vehicles(summary);
    if (tool == "score") return trim(score_answer(summary) + "\n" + failures_answer(summary));
    if (tool == "route") return route_answer(summary);
    if (tool == "detours") return detours_answer(summary) + vehicles(summary);
  } catch (const Json::exception&) {
    return {};  // The run did not ask that question, or an earlier release wrote the file.
  }
  return {};
}

std::string network_answer(const Scene& scene, const std::string& path) {
  const auto layer_with = [&](const char* name, const char* field) -> const Layer* {
    for (const Scene::Vectors& vectors : scene.vectors)
      if (vectors.path == path && vectors.layer.name == name && vectors.layer.find({field}))
        return &vectors.layer;
    return nullptr;
  };
  const Layer* roads = layer_with("roads", "flow");
  const Layer* towns = layer_with("towns", "connected");
  if (roads == nullptr || towns == nullptr) return {};
  const auto joined = std::ranges::count_if(towns->features, [&](const Feature& town) {
    return number_in(town.values[towns->find({"connected"}).value_or(0)]) == 1;
  });
  const auto status = roads->find({"status"});
  double new_m = 0;
  for (const Feature& road : roads->features)
    new_m += status && to_text(road.values[*status]) == "existing" ? 0 : length(road.lines);
  const Layer* trails = layer_with("trails", "kind");
  return fmt::format(
      "From the terrain and the places where people live, Wend lays out {} km of {}road{}. The {} "
      "{} {}.",
      in_words(new_m / 1000), status ? "new " : "",
      trails == nullptr
          ? ""
          : fmt::format(" and {} km of trail", in_words(length(trails->lines()) / 1000)),
      trails == nullptr ? "network joins" : "roads join",
      joined == std::ssize(towns->features) ? "all"
                                            : in_words(static_cast<double>(joined), 9) + " of the",
      counted(towns->features.size(), "place"));
}

std::string likelihood_answer(const Scene::Raster& raster) {
  if (raster.ramp.title != ramp_of("likelihood", 0, 1).title) return {};
  std::vector<float> known;
  std::ranges::copy_if(raster.values, std::back_inserter(known),
                       [](float v) { return !std::isnan(v); });
  if (known.empty()) return {};
  const auto quantile = [&](double share) {
    const auto at =
        known.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(known.size() - 1));
    std::ranges::nth_element(known, at);
    return percent(*at);
  };
  return fmt::format(
      "The map shows how likely it is that a road, lane, track or path passes through each cell. "
      "On the likeliest tenth of the ground that is {} or more, and on half of it {} or less. The "
      "order of the places is surer than these levels, which are those of an average region.",
      quantile(0.9), quantile(0.5));
}

std::vector<std::string> coverage_of(const Json& summary) {
  std::vector<std::string> sentences;
  try {
    // A file may hold the whole world's people, who are nothing to this area.
    Json left_out = summary.value("people_left_out_by_reason", Json::object());
    const double outside = left_out.value("outside", 0.0);
    left_out.erase("outside");
    if (const std::string why = reasons(left_out, ""); !why.empty())
      sentences.push_back(fmt::format(
          "The population data holds {} people in the study area, of whom {} are counted. The "
          "others are left out ({}).",
          in_words(std::round(number(summary, "people_read") - outside)),
          people(summary, "people_placed"), why));
    const Json& roads = summary.at("roads");
    sentences.push_back(fmt::format("{} km of road can be driven, and {} km can only be walked.",
                                    words(roads, "driven_km"), words(roads, "walked_only_km")));
    if (number(roads, "left_out_km") >= 0.5)
      sentences.back() +=
          fmt::format(" Other roads are left out ({}).", reasons(roads.at("left_out"), " km"));
  } catch (const Json::exception&) {
    return sentences;  // The run had no roads.
  }
  return sentences;
}

}  // namespace wend
