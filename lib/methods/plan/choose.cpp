#include "plan/choose.hpp"

#include <set>

#include "core/report.hpp"
#include "plan/selection.hpp"

namespace wend {
namespace {

/// Trials that are made at once. It is fixed, so that the choice does not depend on the threads.
constexpr std::size_t kBatch = 8;
constexpr std::size_t kMostForEveryCombination = 12;

/// A project, or a few that are taken together.
struct Bundle {
  Selection projects;
  double standalone_gain = 0;
  double cached_marginal_gain = 0;  ///< What it added to the portfolio when it was last tried.
};

struct Scored {
  Selection projects;
  double gain = 0;
};

class Chooser {
 public:
  Chooser(std::span<const Project> projects, double budget, const Objective& objective,
          const Team& team, bool may_harm)
      : projects_(projects),
        budget_(budget),
        objective_(objective),
        team_(team),
        may_harm_(may_harm) {}

  Choice choose() {
    Choice choice;
    make_offers();
    for (const Bundle& offer : bundles_)
      if (offer.standalone_gain > 0 && is_whole(offer.projects))
        choice.cheapest_useful =
            std::min(choice.cheapest_useful.value_or(kInfinity), price(offer.projects));
    Scored best =
        projects_.size() <= kMostForEveryCombination ? best_combination() : improved(best_start());
    for (std::size_t i = 0; i < projects_.size(); ++i)
      choice.standalone_gains.push_back(bundles_[i].standalone_gain);
    drop_idle(best);
    choice.order = order_of(best.projects);
    return choice;
  }

 private:
  double price(const Selection& selection) const { return price_of(projects_, selection); }
  bool is_whole(const Selection& selection) const {
    return joined(projects_, selection).size() == selection.size();
  }
  bool fits(const Selection& selection) const {
    return price(selection) <= budget_ * (1 + 1e-12) && is_whole(selection);
  }
  double ratio(double gain, const Selection& selection) const {
    return gain / std::max(price(selection), 1e-12 * budget_);
  }

  std::vector<Benefit> tried(const std::vector<Scenario>& trials) const {
    return try_all(objective_, trials, team_);
  }
  std::vector<Scored> scored(const std::vector<Selection>& selections) const {
    std::vector<Scenario> trials;
    for (const Selection& selection : selections) trials.push_back({{}, selection});
    std::vector<Scored> all;
    for (const Benefit& benefit : tried(trials))
      all.push_back({selections[all.size()], benefit.gain});
    return all;
  }

  /// Each project alone, then with a partner, and so on while a group gains clearly more than its
  /// parts.
  void make_offers() {
    constexpr int kLargestGroup = 4;
    constexpr double kClearly = 1.1;
    std::vector<Scenario> trials;
    for (int i = 0; i < std::ssize(projects_); ++i) trials.push_back({{}, {i}, true});
    std::map<Selection, double> parts;
    for (int size = 1; size <= kLargestGroup && !trials.empty(); ++size) {
      std::vector<Benefit> benefits;
      Progress progress(size == 1 ? "weighing candidates" : "weighing groups",
                        (trials.size() + 8 * kBatch - 1) / (8 * kBatch));
      for (std::size_t first = 0; first < trials.size(); first += 8 * kBatch, progress.advance())
        std::ranges::copy(
            try_all(objective_,
                    std::span(trials).subspan(first, std::min(8 * kBatch, trials.size() - first)),
                    team_),
            std::back_inserter(benefits));
      std::vector<std::pair<Bundle, Benefit>> kept;
      for (std::size_t i = 0; i < trials.size(); ++i) {
        const Bundle offer{trials[i].more, benefits[i].gain, benefits[i].gain};
        const bool follows = !projects_[offer.projects.back()].needs.empty();
        if (size == 1 || follows || offer.standalone_gain > kClearly * parts[offer.projects])
          bundles_.push_back(offer);
        if (size == 1 || offer.standalone_gain <= 0 ||
            offer.standalone_gain > kClearly * parts[offer.projects])
          kept.emplace_back(offer, benefits[i]);
      }
      trials = groups_from(kept, parts, std::max<std::size_t>(60, projects_.size() >> size));
    }
  }

  /// `parts` gets what the members of each new group gain apart.
  std::vector<Scenario> groups_from(std::span<const std::pair<Bundle, Benefit>> smaller,
                                    std::map<Selection, double>& parts, std::size_t most) const {
    std::multimap<std::pair<double, double>, Selection> ranked;
    for (const auto& [offer, benefit] : smaller)
      for (const int partner : benefit.partners) {
        if (partner < 0) continue;
        const Selection group = with(offer.projects, {partner});
        const double apart = offer.standalone_gain + bundles_[partner].standalone_gain;
        // Those that do nothing apart come first, since no other step would find them.
        if (fits(group) && parts.emplace(group, apart).second)
          ranked.emplace(
              std::pair(bundles_[partner].standalone_gain > 0 ? -ratio(apart, group) : -kInfinity,
                        price(group)),
              group);
      }
    std::vector<Scenario> trials;
    for (const auto& [rank, group] : ranked)
      if (trials.size() < most) trials.push_back({{}, group, true});
    return trials;
  }

  /// Many small projects with the best ratios can leave no room for a large one that does more. So
  /// the portfolio is also started from each of the few bundles that gain the most.
  Scored best_start() {
    constexpr std::size_t kStarts = 4;
    const std::vector<Bundle> fresh = bundles_;
    Scored best = lazy_greedy({}, bundles_).first;
    Selection tried_first;
    for (const int i : order_by(fresh.size(), [&](int k) { return -fresh[k].standalone_gain; })) {
      const Bundle& first = fresh[i];
      if (tried_first.size() == kStarts || first.standalone_gain < 0.1 * best.gain) break;
      if (!fits(first.projects) || std::ranges::includes(best.projects, first.projects)) continue;
      tried_first.push_back(i);
      std::vector<Bundle> bundles = fresh;
      if (Scored other = lazy_greedy({first.projects, first.standalone_gain}, bundles).first;
          other.gain > best.gain)
        std::tie(best, bundles_) = std::pair(std::move(other), std::move(bundles));
    }
    return best;
  }

  /// Where building more never harms, only the selections to which nothing can be added are tried.
  Scored best_combination() const {
    std::vector<Selection> full;
    for (unsigned bits = 0; bits < 1U << projects_.size(); ++bits) {
      Selection selection;
      for (int i = 0; i < std::ssize(projects_); ++i)
        if ((bits >> i & 1) != 0) selection.push_back(i);
      bool has_room = false;
      for (int i = 0; i < std::ssize(projects_); ++i)
        has_room = has_room || (!has(selection, i) && fits(with(selection, {i})));
      if (fits(selection) && (may_harm_ || !has_room)) full.push_back(selection);
    }
    return std::ranges::max(scored(full), {},
                            [&](const Scored& s) { return std::pair(s.gain, -price(s.projects)); });
  }

  /// Adds the offers with the most benefit for money while any fits. Also returns the steps.
  ///
  /// A gain seldom grows as more is built, so a stale one serves as an upper bound. Only the offers
  /// at the top are tried again, and one that is fresh and still first is taken.
  std::pair<Scored, std::vector<Selection>> lazy_greedy(Scored portfolio,
                                                        std::vector<Bundle>& offers) const {
    std::vector<Selection> steps;
    for (std::vector<bool> fresh(offers.size());;) {
      std::vector<std::pair<double, std::size_t>> ranked;
      for (std::size_t i = 0; i < offers.size(); ++i)
        if (const Selection more = without(offers[i].projects, portfolio.projects);
            offers[i].cached_marginal_gain > 0 && !more.empty() &&
            fits(with(portfolio.projects, more)))
          ranked.emplace_back(-ratio(offers[i].cached_marginal_gain, more), i);
      if (ranked.empty()) return {portfolio, steps};
      std::sort(ranked.begin(), ranked.end());
      if (const std::size_t best = ranked[0].second; fresh[best]) {
        portfolio = {with(portfolio.projects,
                          steps.emplace_back(without(offers[best].projects, portfolio.projects))),
                     portfolio.gain + offers[best].cached_marginal_gain};
        fresh.assign(offers.size(), false);
        continue;
      }
      std::erase_if(ranked, [&](const auto& entry) { return fresh[entry.second]; });
      ranked.resize(std::min(ranked.size(), kBatch / 2));
      std::vector<Scenario> trials;
      for (const auto& entry : ranked)
        trials.push_back(
            {portfolio.projects, without(offers[entry.second].projects, portfolio.projects)});
      const std::vector<Benefit> benefits = tried(trials);
      for (std::size_t i = 0; i < ranked.size(); ++i) {
        offers[ranked[i].second].cached_marginal_gain = benefits[i].gain;
        fresh[ranked[i].second] = true;
      }
    }
  }

  /// What would be lost without each project of a portfolio, and without those that need it.
  std::map<int, double> losses_of(const Scored& portfolio) const {
    std::vector<Selection> rests;
    for (const int i : portfolio.projects)
      rests.push_back(joined(projects_, without(portfolio.projects, {i})));
    std::map<int, double> losses;
    for (const Scored& rest : scored(rests))
      losses.emplace(portfolio.projects[losses.size()], portfolio.gain - rest.gain);
    return losses;
  }

  /// The portfolio with an offer in place of a rival, if any, and of what is least missed; and as
  /// many others as then fit. Its gain is a guess.
  Scored exchanged(const Scored& portfolio, const std::map<int, double>& losses,
                   const Bundle& offer, int rival, std::span<const int> fillers) const {
    Scored next{with(portfolio.projects, offer.projects),
                portfolio.gain + (rival < 0 ? offer.cached_marginal_gain : offer.standalone_gain)};
    const auto drop = [&](int project) {
      next = {joined(projects_, without(next.projects, {project})), next.gain - losses.at(project)};
    };
    if (rival >= 0) drop(rival);
    while (price(next.projects) > budget_) {
      const Selection others = without(next.projects, offer.projects);
      if (others.empty()) return {};
      const double excess = price(next.projects) - budget_;
      drop(std::ranges::min(others, {}, [&](int i) {
        return losses.at(i) / std::max(std::min(projects_[i].price, 1.5 * excess), 1e-300);
      }));
    }
    double left = budget_ - price(next.projects);
    for (const int i : fillers)
      if (projects_[i].price <= left && !has(next.projects, i) && fits(with(next.projects, {i}))) {
        next = {with(next.projects, {i}),
                next.gain + (losses.contains(i) ? losses.at(i) : bundles_[i].cached_marginal_gain)};
        left -= projects_[i].price;
      }
    return fits(next.projects) ? next : Scored();
  }

  /// Whether two projects may serve the same people.
  bool are_rivals(int a, int b) const {
    const Box one = projects_[a].box();
    const Box other = projects_[b].box();
    return projects_.size() <= 4 * kMostForEveryCombination ||
           (projects_[a].site && projects_[b].site) ||
           !one.grown(0.3 * std::max({one.width(), one.height(), other.width(), other.height()}))
                .overlap(other)
                .empty();
  }

  /// Brings the gains of the most promising offers up to date.
  void refresh(const Scored& portfolio) {
    constexpr std::size_t kMostOffers = 10 * kBatch;
    std::vector<Scenario> trials;
    std::vector<Bundle*> chosen;
    for (const int i : order_by(bundles_.size(), [&](int k) {
           return -ratio(bundles_[k].standalone_gain, bundles_[k].projects) *
                  std::sqrt(std::max(0.0, bundles_[k].standalone_gain));
         }))
      if (const Selection more = without(bundles_[i].projects, portfolio.projects);
          !more.empty() && trials.size() < kMostOffers) {
        trials.push_back({portfolio.projects, more});
        chosen.push_back(&bundles_[i]);
      }
    auto offer = chosen.begin();
    for (const Benefit& benefit : tried(trials)) (*offer++)->cached_marginal_gain = benefit.gain;
  }

  /// The exchanges that look best and have not been tried.
  std::vector<Selection> exchanges(const Scored& portfolio, const std::map<int, double>& losses,
                                   std::set<Selection>& seen) const {
    std::vector<int> fillers = order_by(projects_.size(), [&](int i) {
      return -ratio(losses.contains(i) ? losses.at(i) : bundles_[i].cached_marginal_gain, {i});
    });
    std::erase_if(fillers, [&](int i) {
      return !losses.contains(i) && !(bundles_[i].cached_marginal_gain > 0);
    });
    std::vector<Scored> guesses;
    for (const Bundle& offer : bundles_) {
      if (!(offer.standalone_gain > 0) ||
          std::ranges::includes(portfolio.projects, offer.projects) ||
          price(offer.projects) > budget_)
        continue;
      guesses.push_back(exchanged(portfolio, losses, offer, -1, fillers));
      for (const int rival : without(portfolio.projects, offer.projects))
        if (are_rivals(rival, offer.projects.back())) {
          // It gains no more than the rival's people and its own.
          Bundle own = offer;
          own.standalone_gain =
              std::min(offer.standalone_gain, offer.cached_marginal_gain + losses.at(rival));
          std::vector<int> others = fillers;
          std::erase(others, rival);
          guesses.push_back(exchanged(portfolio, losses, own, rival, others));
        }
    }
    std::ranges::stable_sort(guesses, std::greater(), &Scored::gain);
    std::vector<Selection> best;
    for (const Scored& guess : guesses)
      if (best.size() < 2 * kBatch && guess.gain > 0.9 * portfolio.gain &&
          seen.insert(guess.projects).second)
        best.push_back(guess.projects);
    return best;
  }

  Scored improved(Scored portfolio) {
    constexpr int kMostTrials = 400;  // Of whole portfolios, which take the longest.
    constexpr int kMostMisses = 2;
    std::set<Selection> seen{portfolio.projects};
    std::map<int, double> losses;
    Progress progress("exchanging", kMostTrials);
    int trials = 0;
    for (int misses = 0; trials < kMostTrials && misses < kMostMisses;) {
      const int before = trials;
      if (losses.empty() || (misses == 0 && portfolio.projects.size() <= 2 * kBatch)) {
        losses = losses_of(portfolio);
        refresh(portfolio);
        trials += static_cast<int>(portfolio.projects.size() + kBatch);
      }
      const std::vector<Scored> others = scored(exchanges(portfolio, losses, seen));
      trials += 2 * kBatch;
      const auto best = std::ranges::max_element(others, {}, &Scored::gain);
      misses = best != others.end() && best->gain > portfolio.gain * (1 + 1e-9) ? 0 : misses + 1;
      if (misses == 0) {
        for (const int i : without(portfolio.projects, best->projects))
          bundles_[i].cached_marginal_gain = losses.extract(i).mapped();
        portfolio = lazy_greedy(*best, bundles_).first;
        for (const int i : portfolio.projects) losses.emplace(i, bundles_[i].cached_marginal_gain);
      }
      for (int i = before; i < std::min(trials, kMostTrials); ++i) progress.advance();
    }
    for (; trials < kMostTrials; ++trials) progress.advance();
    return portfolio;
  }

  /// Takes out the projects that add nothing to the rest, the costliest first.
  void drop_idle(Scored& portfolio) const {
    constexpr double kNothing = 1e-7;
    if (!(portfolio.gain > 0)) portfolio = {};
    const std::map<int, double> losses = losses_of(portfolio);
    Selection idle = portfolio.projects;
    std::erase_if(idle, [&](int i) { return losses.at(i) > kNothing * portfolio.gain; });
    std::ranges::stable_sort(idle, std::greater(), [&](int i) { return projects_[i].price; });
    for (const int i : idle)
      if (const Scored rest = scored({joined(projects_, without(portfolio.projects, {i}))})[0];
          rest.gain >= (1 - kNothing) * portfolio.gain)
        portfolio.projects = rest.projects;
  }

  std::vector<int> order_of(const Selection& chosen) const {
    std::vector<Bundle> offers;
    for (const Bundle& offer : bundles_)
      if (std::ranges::includes(chosen, offer.projects))
        offers.push_back({offer.projects, offer.standalone_gain, offer.standalone_gain});
    std::vector<int> order;
    const auto [taken, steps] = lazy_greedy({}, offers);
    for (Selection step : steps) {
      // In a group, the one that is of use by itself comes first.
      if (std::ranges::all_of(step, [&](int i) { return projects_[i].needs.empty(); }))
        std::ranges::stable_sort(step, std::greater(),
                                 [&](int i) { return bundles_[i].standalone_gain; });
      order.insert(order.end(), step.begin(), step.end());
    }
    std::ranges::copy(without(chosen, taken.projects), std::back_inserter(order));
    return order;
  }

  std::span<const Project> projects_;
  double budget_;
  const Objective& objective_;
  const Team& team_;
  bool may_harm_;
  std::vector<Bundle> bundles_;  ///< First each project alone.
};

}  // namespace

Choice choose_projects(std::span<const Project> projects, double budget, const Objective& objective,
                       const Team& team, bool may_harm) {
  return Chooser(projects, budget, objective, team, may_harm).choose();
}

}  // namespace wend
