#include "design/initial_alignment.hpp"

#include <numbers>
#include <unordered_map>

#include "design/optimise_bends.hpp"
#include "geometry/measure.hpp"

namespace wend {
namespace {

constexpr double kPi = std::numbers::pi;
/// Of the grade. The rest is left for smoothing the line and its profile.
constexpr double kGradeFraction = 0.93;

/// A bend and a straight, from the origin along the x axis.
struct Move {
  struct Sample {
    Point at;
    Point left;
  };
  double radius = 0;
  double spiral_m = 0;
  double turn = 0;
  double length_m = 0;
  double cost = 0;  ///< Of its curve.
  std::vector<Sample> samples{};
};

Move move_along(const Costing& costing, std::span<const Element> elements,
                const HorizontalCurve& bend, double turn) {
  Move move{bend.radius, bend.spiral_m, turn, length_of(elements),
            bend.radius == 0 ? 0 : bend_penalty(costing, turn)};
  const int steps = static_cast<int>(std::ceil(move.length_m / (1.3 * costing.sample_m())));
  walk_along(elements, steps, [&](Pose pose, double curvature) {
    move.samples.push_back({pose.at, left_of(heading(pose.heading))});
    move.cost += costing.curve_rate(curvature) * move.length_m / steps;
  });
  move.samples.erase(move.samples.begin());
  return move;
}

/// The gentlest first.
std::vector<Move> moves_of(const Costing& costing, double step_m) {
  constexpr double kGapM = 0.5;  // Of straight, to each side of a bend.
  std::vector<Move> moves{move_along(costing, std::array{Element{{}, step_m, 0, 0}}, {}, 0)};
  for (const double degrees : {4, 11, 24, 48, 90, 140, 170})
    for (const double side : {-1, 1}) {
      const double turn = degrees * kPi / 180;
      const double radius = side * std::max(1.001 * costing.min_radius_m(), 0.68 * step_m / turn);
      const HorizontalCurve bend{{}, radius, spiral_for(radius, turn)};
      std::vector<Element> elements{{{}, kGapM, 0, 0}};
      add_bend(bend, Element(elements[0]), {{{}, side * turn}, 0, 0, 0}, elements);
      elements.push_back(
          {elements.back().at(bend.spiral_m), std::max(kGapM, step_m - length_of(elements)), 0, 0});
      moves.push_back(move_along(costing, elements, bend, turn));
      moves.back().turn *= side;
    }
  return moves;
}

class Beam {
 public:
  Beam(const Costing& costing, int width)
      : costing_(costing),
        width_(width),
        slope_(kGradeFraction * costing.max_slope()),
        step_m_(std::max(std::min(1.5 * costing.min_radius_m(), 0.5 * costing.min_radius_m() + 20),
                         std::min(costing.terrain().frame.cell_size / 2, 60.0))),
        moves_(moves_of(costing, step_m_)) {}

  Draft run(const Line& points, std::span<const CostToGo> guides) {
    constexpr int kHeadings = 48;
    std::vector<Tip> starts;
    for (int i = 0; i < kHeadings; ++i)
      starts.push_back(
          {{points[0], 2 * kPi * i / kHeadings}, costing_.terrain().height_at(points[0])});
    const Point direct = points[1] - points[0];
    starts.push_back({{points[0], std::atan2(direct.y, direct.x)}, starts[0].height});
    for (std::size_t leg = 0; leg < guides.size(); ++leg) {
      guide_ = &guides[leg];
      goal_ = points[leg + 1];
      goal_height_ = costing_.terrain().height_at(goal_);
      is_last_ = leg + 1 == guides.size();
      starts = grow(starts);
      if (starts.empty()) return {{}, {}, nearest_.second};
    }
    return draft_of(starts[0], points);
  }

 private:
  /// The end of a growing line.
  struct Tip {
    Pose pose;
    double height = 0;
    double cost = 0;
    double estimated_total = 0;  ///< With the cost that is still to come, as in A*.
    double chainage = 0;
    double above = 0;
    HorizontalCurve bend{};  ///< The last move's.
    int parent = -1;
    int span = -1;               ///< The guide's that it follows.
    std::array<Point, 3> via{};  ///< At the quarters of the last move.
  };

  /// The tips that arrive, the best first.
  std::vector<Tip> grow(const std::vector<Tip>& starts) {
    std::map<int, std::vector<Tip>> waiting{{0, starts}};
    for (Tip& tip : waiting[0])
      std::tie(tip.span, tip.estimated_total) =
          std::pair(-1, tip.cost + guide_->cost_from(tip.pose.at));
    best_costs_.clear();
    arrived_.clear();
    nearest_ = {kInfinity, starts[0].pose.at};
    // A line that gets no nearer for long is going round in circles.
    const double patience = 60 + 40 * costing_.min_radius_m() / step_m_;
    for (int last_gain = 0; !waiting.empty() && waiting.begin()->first < last_gain + patience;) {
      auto layer = waiting.extract(waiting.begin());
      const std::size_t first = tips_.size();
      keep_best(layer.mapped());
      for (std::size_t id = first; id < tips_.size(); ++id) {
        if (const double rest = tips_[id].estimated_total - tips_[id].cost; rest < nearest_.first) {
          last_gain = layer.key();
          nearest_ = {rest, tips_[id].pose.at};
        }
        branch(static_cast<int>(id), id - first, [&](const Tip& tip, double length_m) {
          waiting[layer.key() + static_cast<int>(std::lround(length_m / step_m_))].push_back(tip);
        });
      }
    }
    std::ranges::stable_sort(arrived_, {}, &Tip::estimated_total);
    arrived_.resize(std::min<std::size_t>(arrived_.size(), width_));
    return arrived_;
  }

  /// Tips with one hash are alike: they are in the same square of `size_m`, about as far above the
  /// ground, in the same of so many `sectors` of heading, and both on a span or both off one.
  std::uint64_t likeness_hash(const Tip& tip, double size_m, int sectors) const {
    constexpr std::uint64_t kPlaceRadix = 1'000'003;  // More than the squares across any terrain.
    constexpr std::uint64_t kHeadingRadix = 1009;     // More than twice the sectors.
    const auto whole = [](double value) { return static_cast<std::uint64_t>(std::llround(value)); };
    const double turns = tip.pose.heading / (2 * kPi);
    const double layer_height_m = 0.6 * slope_ * size_m + 1;
    const std::uint64_t square =
        whole(tip.pose.at.x / size_m) * kPlaceRadix + whole(tip.pose.at.y / size_m);
    const std::uint64_t place = square * kPlaceRadix + whole(tip.above / layer_height_m);
    const std::uint64_t sector = whole((turns - std::floor(turns)) * sectors);
    return place * kHeadingRadix + 2 * sector + (tip.span < 0 ? 0 : 1);
  }

  /// Of tips that are closely alike only the best goes on. Those that are roughly alike have a
  /// quota, so that no one place and bearing takes the whole beam.
  void keep_best(std::vector<Tip>& layer) {
    constexpr int kRoughSectors = 6;
    constexpr int kCloseSectors = 36;
    const int quota = std::max(3, width_ / 10);
    std::unordered_map<std::uint64_t, int> crowds;
    const auto costlier = [](const Tip& a, const Tip& b) {
      return a.estimated_total > b.estimated_total;
    };
    std::ranges::make_heap(layer, costlier);
    for (int kept = 0; kept < width_ && !layer.empty(); layer.pop_back()) {
      std::ranges::pop_heap(layer, costlier);
      const Tip& tip = layer.back();
      if (!(tip.estimated_total < best_arrival())) return;
      int& crowd = crowds[likeness_hash(tip, 3 * step_m_, kRoughSectors)];
      if (crowd >= quota) continue;
      const auto [best, is_new] =
          best_costs_.try_emplace(likeness_hash(tip, step_m_ / 2.5, kCloseSectors), kInfinity);
      if (best->second <= tip.estimated_total || meets_itself(tip)) continue;
      best->second = tip.estimated_total;
      tips_.push_back(tip);
      ++crowd;
      ++kept;
    }
  }

  double best_arrival() const {
    return arrived_.empty() ? kInfinity : least_arrival_ + (is_last_ ? 0 : 10 * step_m_);
  }

  /// A tip's last move, as four chords.
  std::array<Point, 5> trace(const Tip& tip) const {
    return {tips_[tip.parent].pose.at, tip.via[0], tip.via[1], tip.via[2], tip.pose.at};
  }

  /// Looks back along the line for as far as a few long legs.
  bool meets_itself(const Tip& tip) const {
    constexpr int kMostMoves = 70;
    if (tip.parent < 0) return false;
    const std::array<Point, 5> own = trace(tip);
    const double start_m = tips_[tip.parent].chainage;
    const double gap = 1.15 * costing_.clearance_m() + 0.1 * costing_.min_radius_m();
    const double near = gap + tip.chainage - start_m;
    for (int id = tips_[tip.parent].parent, moves = kMostMoves;
         id >= 0 && tips_[id].parent >= 0 && moves > 0; id = tips_[id].parent, --moves) {
      const Tip& old = tips_[id];
      const double apart = distance(old.pose.at, tip.pose.at);
      if (apart > near + 3 * costing_.min_radius_m() + moves * step_m_) break;
      if (apart > near + old.chainage - tips_[old.parent].chainage) continue;
      const std::array<Point, 5> other = trace(old);
      for (int i = 1; i < 5; ++i)
        for (int k = 1; k < 5 && std::lerp(start_m, tip.chainage, i / 4.0) - old.chainage > 2 * gap;
             ++k)
          for (const double t :
               {1.0, meeting(own[i - 1], own[i], other[k - 1], other[k]).value_or(0.5)})
            if (const Point p = between(own[i - 1], own[i], t);
                distance(p, foot_of(p, other[k - 1], other[k])) < gap)
              return true;
    }
    return false;
  }

  template <class Take>
  void branch(int id, std::size_t rank, Take take) {
    constexpr std::size_t kGentleMoves = 9;
    const Tip tip = tips_[id];
    if (is_last_ && distance(tip.pose.at, goal_) < 4 * step_m_ + 3 * costing_.min_radius_m())
      try_finish(id);
    std::vector<int> spans{tip.span};
    for (int i = 0; i < std::ssize(guide_->spans()); ++i)
      if (const CostToGo::Span& span = guide_->spans()[i];
          i > tip.span &&
          distance(span.from, tip.pose.at) < 1.5 * step_m_ + costing_.terrain().frame.cell_size &&
          dot(span.to - span.from, heading(tip.pose.heading)) > 0)
        spans.push_back(i);
    const std::size_t count =
        tip.span >= 0 || (rank % 3 != 0 && tip.above == 0) ? kGentleMoves : moves_.size();
    for (const int span : spans)
      for (const Move& move : std::span(moves_).first(count)) {
        double nearest_m = kInfinity;
        std::optional<Tip> next = moved(id, move, span, nearest_m);
        if (!next) continue;
        if (!is_last_ && nearest_m <= 0.8 * via_reach_m(costing_)) {
          next->estimated_total = next->cost + cost_to_regain_ground(next->above);
          if (!meets_itself(*next)) arrive(*next);
        } else if (next->estimated_total < best_arrival()) {
          take(*next, move.length_m);
        }
      }
  }

  void arrive(const Tip& tip) {
    least_arrival_ = std::min(arrived_.empty() ? kInfinity : least_arrival_, tip.estimated_total);
    arrived_.push_back(tip);
  }

  /// What it will cost to come back to the ground: the length that takes, and the earthworks on the
  /// way.
  double cost_to_regain_ground(double above) const {
    const double length_m = std::abs(above) / slope_;
    return length_m *
           (costing_.slope_rate(slope_) + costing_.rate({.rate = 1}, above / 2, step_m_) / 2);
  }

  std::optional<Tip> moved(int id, const Move& move, int span, double& nearest_m) const {
    const Tip& from = tips_[id];
    const Point ahead = heading(from.pose.heading);
    const auto turned = [&](Point p) { return ahead * p.x + left_of(ahead) * p.y; };
    Tip tip{{from.pose.at, from.pose.heading + move.turn},
            from.height,
            from.cost + move.cost,
            0,
            from.chainage + move.length_m,
            0,
            move.radius == 0 ? HorizontalCurve()
                             : bend_from({from.pose.at + ahead * 0.5, from.pose.heading},
                                         move.radius, move.spiral_m),
            id,
            span};
    const double step = move.length_m / static_cast<double>(move.samples.size());
    const RoadStandard& standard = costing_.standard();
    double t = 0;
    double wanted = 0;
    for (const Move::Sample& sample : move.samples) {
      const Point at = from.pose.at + turned(sample.at);
      const GroundSample ground = costing_.sample(tip.pose.at, at, turned(sample.left));
      if (ground.closed) return {};
      if (!is_last_)
        nearest_m = std::min(nearest_m, distance(goal_, foot_of(goal_, tip.pose.at, at)));
      tip.pose.at = at;
      wanted = ground.height + (ground.is_wet() ? Costing::kHeadroomM : 0);
      if (tip.span >= 0) {
        const CostToGo::Span& own = guide_->spans()[tip.span];
        t = project(at, own.from, own.to);
        if (t < 1) wanted = std::lerp(own.from_height, own.to_height, t);
        if (t == 1) tip.span = -1;
      }
      const double rise = std::clamp(wanted - tip.height, -slope_ * step, slope_ * step);
      tip.height += rise;
      // The finished profile sees what is coming, and so strays only about half as far.
      double above = tip.span >= 0 ? tip.height - ground.height
                                   : wanted - ground.height + 0.7 * (tip.height - wanted);
      if (ground.is_wet() && above > -Costing::kHeadroomM)
        above = std::max(above, Costing::kHeadroomM);  // It will have risen in good time.
      if (tip.span < 0 &&
          (above > (standard.bridges ? standard.bridge.threshold() : standard.max_fill_m) ||
           -above > (standard.tunnels ? standard.tunnel.threshold() : standard.max_cut_m)))
        return {};
      tip.cost += step * (costing_.rate(ground, above, step) + costing_.slope_rate(rise / step));
    }
    tip.above = tip.height - wanted;
    for (std::size_t i = 0; i < tip.via.size(); ++i)
      tip.via[i] =
          from.pose.at + turned(move.samples[(move.samples.size() * (i + 1) + 3) / 4 - 1].at);
    double rest = 0;
    if (tip.span >= 0) {
      const CostToGo::Span& own = guide_->spans()[tip.span];
      const double aside = distance(tip.pose.at, between(own.from, own.to, t));
      const double whole = distance(own.from, own.to);
      if (aside > 2 * step_m_ + costing_.terrain().frame.cell_size + 0.1 * whole) return {};
      rest = own.cost_after + own.cost * distance(tip.pose.at, own.to) / whole +
             std::abs(tip.above) / slope_;
    } else {
      rest = guide_->cost_from(tip.pose.at) + cost_to_regain_ground(tip.above);
    }
    tip.estimated_total = tip.cost + std::max(rest, std::abs(tip.height - goal_height_) / slope_ *
                                                        (1 + costing_.slope_rate(slope_)));
    return tip.estimated_total < kInfinity ? std::optional(tip) : std::nullopt;
  }

  /// By one bend and a straight.
  void try_finish(int id) {
    const Tip tip = tips_[id];
    const Point local = goal_ - tip.pose.at;
    const Point ahead = heading(tip.pose.heading);
    const Point goal{dot(local, ahead), cross(ahead, local)};
    const double bearing = std::atan2(goal.y, goal.x);
    for (const double room : {0.4, 0.0}) {
      const double radius = std::copysign(
          std::max(1.001 * costing_.min_radius_m(), room * norm(goal) / std::abs(bearing)),
          bearing);
      const bool straight = std::abs(goal.y) < 1e-6 && goal.x > 0;
      const HorizontalCurve bend =
          straight ? HorizontalCurve()
                   : bend_from({{0.5, 0}, 0}, radius, spiral_for(radius, std::abs(bearing)));
      const auto elements =
          straight ? elements_of(std::array{HorizontalCurve(), HorizontalCurve{goal}})
                   : elements_of(std::array{HorizontalCurve(), bend, HorizontalCurve{goal}});
      if (elements.empty()) continue;
      double nearest_m = 0;
      std::optional<Tip> end =
          moved(id, move_along(costing_, elements, bend, std::abs(bearing)), tip.span, nearest_m);
      if (!end) continue;
      // What the grade left unused on the way can make up for a small miss.
      const double miss = std::abs(end->height - goal_height_);
      if (miss >
              std::min(0.04 * slope_ * end->chainage, 0.5 * costing_.standard().max_cut_m) + 1e-6 ||
          meets_itself(*end))
        continue;
      end->estimated_total = end->cost + 2 * cost_to_regain_ground(miss);
      arrive(*end);
    }
  }

  Draft draft_of(const Tip& last, const Line& points) const {
    Draft draft{{{points.back()}}, {}};
    for (const Tip* tip = &last; tip != nullptr;
         tip = tip->parent < 0 ? nullptr : &tips_[tip->parent]) {
      if (tip->bend.radius != 0) draft.bends.push_back(tip->bend);
      draft.heights.push_back({tip->chainage, tip->height});
    }
    draft.bends.push_back({points.front()});
    std::ranges::reverse(draft.bends);
    std::ranges::reverse(draft.heights);
    return draft;
  }

  const Costing& costing_;
  int width_;
  double slope_;
  double step_m_;
  std::vector<Move> moves_;
  std::vector<Tip> tips_;
  // Of the leg in hand:
  const CostToGo* guide_ = nullptr;
  Point goal_;
  double goal_height_ = 0;
  bool is_last_ = false;
  std::unordered_map<std::uint64_t, double> best_costs_;
  std::vector<Tip> arrived_;
  double least_arrival_ = kInfinity;
  std::pair<double, Point> nearest_;
};

}  // namespace

double via_reach_m(const Costing& costing) { return std::max(15.0, 0.25 * costing.min_radius_m()); }

Draft initial_alignment(const Costing& costing, const Line& points,
                        std::span<const CostToGo> guides, int width) {
  return Beam(costing, width).run(points, guides);
}

}  // namespace wend
