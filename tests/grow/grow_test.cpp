#include "grow/grow.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <set>

#include "geometry/geos.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
const Land kEndless{Fbm{7, 3}, [](Point, Point p) { return Fbm{7, 3}(p) > 90; }};

/// The segments that lie wholly inside a box.
std::set<std::pair<Point, Point>> segments_in(const Network& network, const Box& box) {
  std::set<std::pair<Point, Point>> segments;
  for (const Road& road : network.roads)
    for (std::size_t i = 1; i < road.line.size(); ++i)
      if (box.contains(road.line[i - 1]) && box.contains(road.line[i]))
        segments.emplace(std::minmax(road.line[i - 1], road.line[i]));
  return segments;
}

TEST(Grow, AnyTwoWindowsAgreeExactlyWhereTheyOverlap) {
  std::size_t compared = 0;
  EXPECT_TRUE(rc::check([&] {
    Random random(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>())));
    const GrowOptions options{
        .starts_per_km2 = random.uniform(50, 300), .length_m = 120, .seed = random.next()};
    const Point near{random.uniform(-1e6, 1e6), random.uniform(-1e6, 1e6)};
    const auto window = [&] {
      return Box{near - Point{random.uniform(50, 300), random.uniform(50, 300)},
                 near + Point{random.uniform(50, 300), random.uniform(50, 300)}};
    };
    const Box a = window();
    const Box b = window();
    const Box common = a.overlap(b).grown(-1e-3);
    const auto segments = segments_in(grow_roads(kEndless, a, options), common);
    compared += segments.size();
    RC_ASSERT(segments == segments_in(grow_roads(kEndless, b, options), common));
  }));
  EXPECT_GT(compared, 5000);
}

TEST(Grow, RoadsAreNodedAndStayOutOfWater) {
  const Network network = grow_roads(kEndless, {{0, 0}, {2500, 2500}}, {});
  ASSERT_GT(network.roads.size(), 100);
  const auto segments = [](const Lines& lines) {
    return std::accumulate(lines.begin(), lines.end(), 0.0,
                           [](double sum, const Line& l) { return sum + l.size() - 1; });
  };
  EXPECT_EQ(segments(node(network.lines())), segments(network.lines()));
  for (const Road& road : network.roads)
    for (const Point p : road.line) EXPECT_GT(kEndless.height(p), 89);
}

TEST(Grow, RoadsTurnOntoTheContoursOfASlope) {
  const Land slope{[](Point p) { return 0.2 * p.y; }, [](Point, Point) { return true; }};
  const Network network =
      grow_roads(slope, {{-2000, -2000}, {2000, 2000}}, {.starts = Line{{0, 0}}});
  EXPECT_GT(bounds(network.lines()).width(), 1700);
  EXPECT_LT(bounds(network.lines()).height(), 250);
  EXPECT_NEAR(std::remainder(length(network.lines()), 1000), 0, 1e-6);
}

TEST(Synth, TilesMeetWithoutASeam) {
  const SynthOptions options{.sea_level_m = 120, .forest = 0.4};
  const Terrain whole = synthesise({40, 20, {-200, 200}, 10, ""}, options);
  const Terrain tile = synthesise({20, 20, {0, 200}, 10, ""}, options);
  tile.elevation.for_each_cell([&](Cell c) {
    EXPECT_EQ(tile.elevation[c], (whole.elevation[c + Cell{20, 0}]));
    EXPECT_EQ(tile.vegetation[c], (whole.vegetation[c + Cell{20, 0}]));
  });
}

TEST(Synth, RealsMountainPeaksInTheMiddle) {
  const Terrain terrain =
      synthesise(square_frame(257, 257),
                 {.method = "diamond-square", .noise = {.relief_m = 1100}, .mountain = true});
  const auto top = std::ranges::max_element(terrain.elevation);
  const Cell peak = terrain.elevation.cell(top - terrain.elevation.begin());
  EXPECT_FLOAT_EQ(*top, 1100);
  EXPECT_LT(std::hypot(peak.x - 128, peak.y - 128), 30);
}
}  // namespace

}  // namespace wend
