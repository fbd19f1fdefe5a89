#include "score/missed.hpp"

#include "geometry/measure.hpp"

namespace wend {

namespace {
/// Lines that were cut at the edges of tiles do not quite meet.
constexpr double kGapM = 30;

/// For each end of each piece, numbered two to a piece, the end that it goes on into, or -1.
std::vector<int> continuations(const std::vector<const Piece*>& pieces,
                               const std::vector<Road>& roads,
                               const std::vector<std::string>& names) {
  constexpr double kLookBackM = 50;
  Lines ends;
  Line outwards;
  for (const Piece* piece : pieces)
    for (const bool last : {false, true}) {
      const double back_m = std::min(kLookBackM, piece->length_m);
      const Point end = last ? piece->line.back() : piece->line.front();
      const Point way = end - point_along(piece->line, last ? piece->length_m - back_m : back_m);
      ends.push_back({end});
      outwards.push_back(way * (1 / std::max(norm(way), 1e-9)));
    }
  const SegmentIndex index(ends, kGapM);
  std::vector<std::tuple<double, int, int>> joints;
  for (int end = 0; end < std::ssize(ends); ++end)
    index.near(Box{ends[end][0], ends[end][0]}.grown(kGapM), [&](const SegmentIndex::Segment& hit) {
      const auto other = static_cast<int>(hit.line);
      const int a = pieces[end / 2]->road;
      const int b = pieces[other / 2]->road;
      const double gap_m = distance(hit.from, ends[end][0]);
      const double turn = dot(outwards[end], outwards[other]);  // -1 for straight on.
      if (other > end && gap_m <= kGapM && turn < 0.5 && names[a] == names[b] &&
          roads[a].kind == roads[b].kind)
        joints.emplace_back(turn + gap_m / kGapM, end, other);
    });
  std::sort(joints.begin(), joints.end());
  std::vector<int> next(ends.size(), -1);
  Components chains(pieces.size());
  for (const auto& [badness, end, other] : joints)
    if (next[end] < 0 && next[other] < 0 && chains.join(end / 2, other / 2)) {
      next[end] = other;
      next[other] = end;
    }
  return next;
}

std::vector<MissedRoad> missed_chains(const std::vector<Piece>& real,
                                      const std::vector<Road>& roads,
                                      const std::vector<std::string>& names) {
  std::vector<const Piece*> pieces;
  for (const Piece& piece : real)
    if (piece.finding != Finding::kMatch) pieces.push_back(&piece);
  const std::vector<int> next = continuations(pieces, roads, names);
  std::vector<bool> taken(pieces.size());
  std::vector<MissedRoad> chains;
  for (int start = 0; start < std::ssize(next); ++start) {
    if (next[start] >= 0 || taken[start / 2]) continue;
    MissedRoad& chain = chains.emplace_back(MissedRoad{pieces[start / 2]->road, {}});
    for (int end = start; end >= 0; end = next[end ^ 1]) {
      const Piece& piece = *pieces[end / 2];
      taken[end / 2] = true;
      chain.length_m += piece.length_m;
      if (end % 2 == 0)
        chain.line.insert(chain.line.end(), piece.line.begin(), piece.line.end());
      else
        chain.line.insert(chain.line.end(), piece.line.rbegin(), piece.line.rend());
    }
  }
  return chains;
}
}  // namespace

std::vector<MissedRoad> longest_missed(const std::vector<Piece>& real,
                                       const std::vector<Road>& roads,
                                       const std::vector<std::string>& names, std::size_t count) {
  constexpr double kCarriagewaysApartM = 200;
  const std::vector<MissedRoad> chains = missed_chains(real, roads, names);
  std::vector<MissedRoad> longest;
  for (const int i : order_by(chains.size(), [&](int k) { return -chains[k].length_m; })) {
    if (longest.size() == count) break;
    Lines alike;
    for (const MissedRoad& listed : longest)
      if (roads[listed.road].kind == roads[chains[i].road].kind) alike.push_back(listed.line);
    if (matched_share({chains[i].line}, SegmentIndex(alike, kCarriagewaysApartM),
                      kCarriagewaysApartM) < 0.5)
      longest.push_back(chains[i]);
  }
  return longest;
}

}  // namespace wend
