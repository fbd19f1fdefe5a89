// The public interface, used as a long-running program would use it.
#include <cpl_conv.h>
#include <gdal.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <future>
#include <latch>
#include <set>
#include <thread>
#include <wend/wend.hpp>

#include "core/credits.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "run/dataset.hpp"

namespace wend {
namespace {

namespace fs = std::filesystem;

class Host : public testing::Test {
 protected:
  std::string path(const char* name) const { return folder_.path() / name; }
  std::ptrdiff_t files_in_folder() const {
    return std::distance(fs::directory_iterator(folder_.path()), fs::directory_iterator());
  }

  /// Hills of so many cells a side, with their towns in towns.gpkg.
  Dataset hills(int size, int towns = 8) const {
    return synthesise_terrain(
        {.overwrite = true},
        {.size_cells = size, .cell_size_m = 50, .town_count = towns, .towns = path("towns.gpkg")});
  }

 private:
  TemporaryFolder folder_;
};

std::string message_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "nothing was thrown";
}

std::ptrdiff_t open_files() {
  return std::distance(fs::directory_iterator("/proc/self/fd"), fs::directory_iterator());
}

TEST_F(Host, ChainsJobsAndReadsTheirResults) {
  const Dataset terrain =
      synthesise_terrain({}, {.size_cells = 40, .cell_size_m = 100, .land = {.relief_m = 0}});
  const Dataset reach = map_reach({}, {.terrain = terrain, .from = {"50,3950"}, .xy = true});
  const BandValues seconds = reach.band("cost");
  ASSERT_EQ(seconds.cells.size(), 40U * 40U);
  EXPECT_NEAR(seconds.cells[39], 0.72 * 3900, 0.1);  // Langmuir's pace on the level.

  const Dataset route =
      design_route({}, {.terrain = terrain, .from = "550,2050", .to = "3550,2050", .xy = true});
  EXPECT_NEAR(route.summary().number("length_m"), 3000, 1);
  const LayerFeature road = route.layer("roads").at(0);
  EXPECT_NEAR(road.parts.at(0).back().x, 3550, 0.01);
  EXPECT_NEAR(road.fields.number("length_m"), 3000, 1);
  EXPECT_NE(route.crs().find("Wend local grid"), std::string::npos);
  EXPECT_THROW(route.summary().number("lenght_m"), UsageError);
  EXPECT_THROW(route.summary().rows("length_m"), UsageError);
}

TEST_F(Host, GetsThePlannersAnswersWithoutNamingAnOutput) {
  const Dataset terrain = hills(60);
  const Dataset towns = make_towns({}, {.terrain = terrain, .input = path("towns.gpkg")});
  const double people = towns.summary().number("population");
  const Dataset roads = predict_network({}, {.terrain = terrain, .towns = towns});
  const Dataset sites =
      locate_facilities({}, {.terrain = terrain, .roads = roads, .people = towns, .count = 1});
  const Dataset access = measure_access({}, {.terrain = terrain,
                                             .facilities = sites,
                                             .roads = roads,
                                             .people = towns,
                                             .minutes = {1000}});
  EXPECT_NEAR(access.summary().rows("within").at(0).number("people"), people, 1e-6 * people);
  const Dataset plan = plan_roads(
      {}, {.terrain = terrain, .facilities = sites, .roads = roads, .people = towns, .budget = 0});
  EXPECT_TRUE(plan.summary().rows("projects").empty());
  EXPECT_NEAR(plan.summary().number("mean_minutes"), sites.summary().number("mean_minutes"), 0.05);
  const Dataset score = score_network({}, {.network = roads, .reference = roads});
  EXPECT_NEAR(score.summary().rows("scores").at(0).number("f1"), 1, 1e-6);
}

TEST_F(Host, ATemporaryResultGoesWithItsLastCopy) {
  Dataset first = hills(20);
  const fs::path file = first.path();
  Dataset second = first;
  first = {};
  EXPECT_TRUE(fs::exists(file));
  second = {};
  EXPECT_FALSE(fs::exists(file.parent_path()));
}

TEST_F(Host, AWrongRequestNamesItsParameter) {
  const Dataset terrain = hills(20);
  const auto refusal = [&](WalkRequest request) {
    request.terrain = terrain;
    return message_of([&] { map_walking({}, request); });
  };
  EXPECT_EQ(refusal({.paths = -3}), "`paths` must be at least 1, not -3");
  EXPECT_EQ(refusal({.wear = std::nan("")}), "`wear` takes a number, not 'nan'");
  EXPECT_TRUE(refusal({.cost = static_cast<TravelCost>(77)}).starts_with("`cost` is one of"));
  EXPECT_EQ(message_of([] { predict_network({}, {}); }), "`terrain` is missing");
  EXPECT_EQ(message_of([] {
              predict_network({}, {.model = {.parameters = {{"densty", 2}}}});
            }),
            "no method has a parameter 'densty'; did you mean 'density'?");
  EXPECT_THROW(map_walking({.threads = -1}, {.terrain = terrain}), UsageError);
}

TEST_F(Host, IsToldOfAParameterThatHasNoEffect) {
  std::vector<std::string> notes;
  const Context context{.on_note = [&](const std::string& text) { notes.push_back(text); }};
  synthesise_terrain(context, {.size_cells = 20, .roughness = 0.9});
  EXPECT_EQ(notes, std::vector<std::string>{"`roughness` has no effect with `method` fbm"});
}

TEST_F(Host, RunsTwoJobsAtOnceUnderDifferentCaps) {
  const WalkRequest request{.terrain = hills(300), .origins = 16, .no_likelihood = true};
  std::latch both_are_working(2);
  std::array<std::set<std::thread::id>, 2> threads;
  const auto start = [&](int job, Context context) {
    context.on_progress = [&, job](const std::string& /*task*/, int /*percent*/) {
      if (threads.at(job).empty()) both_are_working.arrive_and_wait();
      threads.at(job).insert(std::this_thread::get_id());
      if (job == 0) return;
      // The other job is now in full swing, and its caps must not be this one's.
      EXPECT_EQ(thread_count(), static_cast<int>(worker_slots()));
      EXPECT_GT(available_memory(), 400e6);
    };
    return std::async(std::launch::async,
                      [&request, context] { return map_walking(context, request); });
  };
  auto capped = start(0, {.threads = 1, .max_memory_bytes = 400e6});
  auto free = start(1, {});
  EXPECT_TRUE(message_of([&] {
                map_walking({.max_memory_bytes = 151e6}, request);
              }).find("151 MB is available") != std::string::npos);
  EXPECT_EQ(capped.get().band("paths").cells, free.get().band("paths").cells);
  EXPECT_EQ(threads[0].size(), 1U);
}

TEST_F(Host, RunsAHundredJobsInTurnAsItRanTheFirst) {
  const Dataset terrain = hills(24, 4);
  const Dataset roads = predict_network({}, {.terrain = terrain, .towns = path("towns.gpkg")});
  const Context tight{.max_memory_bytes = 160e6};
  const auto job = [&] { return find_detours(tight, {.roads = roads}).summary().json(); };
  const std::string first = job();
  const std::ptrdiff_t files = open_files();
  for (int i = 1; i < 100; ++i) ASSERT_EQ(job(), first) << "job " << i;
  EXPECT_EQ(open_files(), files);
  EXPECT_EQ(thread_count(), static_cast<int>(worker_slots()));
  EXPECT_GT(available_memory(), 160e6);
}

TEST_F(Host, CancelsAJobAndIsLeftNothing) {
  const Dataset terrain = hills(200);
  const std::ptrdiff_t files = files_in_folder();
  std::stop_source source;
  int last_percent = 0;
  const Context context{.on_progress =
                            [&](const std::string& /*task*/, int percent) {
                              last_percent = percent;
                              source.request_stop();
                            },
                        .stop = source.get_token()};
  const WalkRequest request{
      .terrain = terrain, .origins = 100, .no_likelihood = true, .output = path("walk.tif")};
  EXPECT_THROW(map_walking(context, request), Cancelled);
  EXPECT_LT(last_percent, 100);
  EXPECT_EQ(files_in_folder(), files);
  EXPECT_THROW(synthesise_terrain(context, {}), Cancelled);
  EXPECT_EQ(map_walking({}, request).path(), path("walk.tif"));
}

TEST_F(Host, CreditsFollowTheDataAndNoOtherJob) {
  const Dataset terrain = hills(30);
  std::ofstream(path("places.csv")) << "name,x,y,population\nAsh,225,225,90\nElm,1225,1225,70\n";
  std::ofstream(path("places.csv.credit")) << "The parish clerk\n";
  const Dataset towns =
      make_towns({}, {.terrain = terrain, .input = path("places.csv"), .crs = terrain.crs()});
  EXPECT_EQ(predict_network({}, {.terrain = terrain, .towns = towns}).credits(),
            std::vector<std::string>{"The parish clerk"});
  towns.layer("towns");
  EXPECT_TRUE(
      predict_network({}, {.terrain = terrain, .towns = path("towns.gpkg")}).credits().empty());
  EXPECT_EQ(std::ranges::count(credits(), "The parish clerk"), 0);
}

TEST_F(Host, FindsItsGdalAndItsEnvironmentAsItLeftThem) {
  static int heard = 0;
  const CPLErrorHandler before = CPLSetErrorHandler(
      [](CPLErr /*level*/, CPLErrorNum /*number*/, const char* /*text*/) { ++heard; });
  const GIntBig cache = GDALGetCacheMax64();
  const auto environment = [] {
    std::vector<std::string> all;
    for (char** entry = environ; *entry != nullptr; ++entry) all.emplace_back(*entry);
    return all;
  };
  const std::vector<std::string> variables = environment();
  CPLSetConfigOption("GDAL_NUM_THREADS", "3");

  const Dataset terrain = make_terrain({}, {.dems = {hills(30)}, .cell_size_m = 70});
  predict_network({}, {.terrain = terrain, .towns = path("towns.gpkg")});
  std::ofstream(path("broken.tif")) << "II*" << '\0' << "no TIFF";
  EXPECT_THROW(make_terrain({}, {.dems = {path("broken.tif")}}), Error);

  EXPECT_EQ(heard, 0);
  CPLError(CE_Failure, CPLE_AppDefined, "the host's own");
  EXPECT_EQ(heard, 1);
  EXPECT_EQ(GDALGetCacheMax64(), cache);
  EXPECT_STREQ(CPLGetConfigOption("GDAL_NUM_THREADS", ""), "3");
  EXPECT_EQ(CPLGetConfigOption("OGR_SQLITE_SYNCHRONOUS", nullptr), nullptr);
  EXPECT_EQ(environment(), variables);
  CPLSetConfigOption("GDAL_NUM_THREADS", nullptr);
  CPLSetErrorHandler(before);
}

TEST(OlderProgram, GetsItsThreadsBackWhenItLiftsATightCap) {
  limit_memory(160e6);
  plan_memory(1e6, 100, {0, 8});
  EXPECT_EQ(thread_count(), 1);
  limit_memory(0);
  EXPECT_EQ(thread_count(), static_cast<int>(worker_slots()));
}

}  // namespace
}  // namespace wend
