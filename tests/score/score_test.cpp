#include "score/score.hpp"

#include <geos_c.h>
#include <gtest/gtest.h>

#include <numbers>

#include "core/random.hpp"
#include "score/routing.hpp"
#include "score/routing_released.hpp"

namespace wend {

namespace {
Lines scribbles(Random& random) {
  Lines lines(12);
  for (Line& line : lines) {
    line = {{random.uniform(0, 5000), random.uniform(0, 5000)}};
    for (int i = 0; i < 6; ++i)
      line.push_back(line.back() + heading(random.uniform(0, 7)) * random.uniform(5, 900));
  }
  return lines;
}

double share_in_geos_buffer(const Lines& lines, const Lines& others, double tolerance) {
  GEOSContextHandle_t geos = GEOS_init_r();
  const auto collect = [&](const Lines& all) {
    std::vector<GEOSGeometry*> parts;
    for (const Line& line : all)
      parts.push_back(GEOSGeom_createLineString_r(
          geos, GEOSCoordSeq_copyFromBuffer_r(geos, &line[0].x, line.size(), 0, 0)));
    return GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, parts.data(), parts.size());
  };
  GEOSGeometry* a = collect(lines);
  GEOSGeometry* b = collect(others);
  GEOSGeometry* buffer = GEOSBuffer_r(geos, b, tolerance, 32);
  GEOSGeometry* inside = GEOSIntersection_r(geos, a, buffer);
  double matched = 0;
  GEOSLength_r(geos, inside, &matched);
  for (GEOSGeometry* geometry : {a, b, buffer, inside}) GEOSGeom_destroy_r(geos, geometry);
  GEOS_finish_r(geos);
  return matched / length(lines);
}

TEST(Score, AgreesWithGeosBuffers) {
  Random random(1);
  for (int trial = 0; trial < 25; ++trial) {
    const Lines a = scribbles(random);
    const Lines b = scribbles(random);
    const double tolerance = random.uniform(20, 800);
    const Score score = score_lines(a, b, tolerance);
    EXPECT_NEAR(score.precision, share_in_geos_buffer(a, b, tolerance), 0.002);
    EXPECT_NEAR(score.recall, share_in_geos_buffer(b, a, tolerance), 0.002);
    const Overlap pieces = overlap(a, SegmentIndex(b, tolerance), tolerance);
    EXPECT_NEAR(length(pieces.matched), score.precision * length(a), 1e-3);
    EXPECT_NEAR(length(pieces.matched) + length(pieces.unmatched), length(a), 1e-3);
  }
}

TEST(Score, ChanceIsTheAreaOfTheCapsuleOverTheAreaWithoutItsHole) {
  Polygon square = Box{{0, 0}, {10'000, 10'000}}.outline();
  square.push_back(Box{{1000, 1000}, {3000, 3000}}.outline().front());
  EXPECT_NEAR(chance_precision({{{2000, 5000}, {8000, 5000}}}, {square}, 500),
              (6000 * 1000 + std::numbers::pi * 500 * 500) / 96e6, 5e-4);
}

TEST(Score, ADividedRoadCountsOnceAndACrossingRoadStays) {
  EXPECT_NEAR(
      length(undivide({{{0, 0}, {5000, 0}}, {{5000, 30}, {0, 30}}, {{100, -500}, {100, 500}}}, 80)),
      6000, 1);
}

TEST(Apls, IsOneForTheSameRoadsCutIntoPiecesThatShareNoVertex) {
  const Network whole = routable({{{0, 0}, {4000, 0}}, {{2000, 0}, {2000, 3000}}}, 0);
  const Lines pieces{{{0, 0}, {995, 0}}, {{1000, 2}, {4000, 0}}, {{2000, 9}, {2000, 3000}}};
  EXPECT_GT(apls(whole, routable(pieces, 20), 100), 0.99);
  EXPECT_LT(apls(whole, routable(pieces, 0), 100), 0.6);
}

TEST(Apls, OfARoadBrokenInTheMiddleIsTwoThirds) {
  // Half of the whole road's pairs lose their path, and all of the broken road's keep theirs.
  EXPECT_NEAR(apls(routable({{{0, 0}, {4000, 0}}}, 0),
                   routable({{{0, 0}, {1999, 0}}, {{2001, 0}, {4000, 0}}}, 0), 50),
              2.0 / 3, 0.01);
}

TEST(Detour, RoundACornerIsRootTwo) {
  EXPECT_NEAR(
      mean_detour(routable({{{0, 0}, {1000, 0}, {1000, 1000}}}, 0), {{0, 0}, {1000, 1000}}, 10),
      std::numbers::sqrt2, 1e-9);
}
}  // namespace

}  // namespace wend
