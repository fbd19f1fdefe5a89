#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool plan_tool() {
  Tool tool({"plan", "Chooses which roads to build for a budget, and in what order",
             "wend plan terrain.tif clinics.csv --people worldpop.tif --roads roads.osm.pbf "
             "--budget 5000000 -o plan.gpkg"});
  PlanRequest& request = tool.calls(plan_roads);
  tool.terrain(request.terrain);
  tool.option(request.facilities, "FACILITIES", "a table or layer of places").argument();
  tool.option(request.output, "plan.gpkg",
              "the projects in order; a table and a plot go beside it");
  tool.option(request.people, "FILE", "a population raster, places or census polygons");
  tool.population_field(request.population_field);
  tool.option(request.roads, "FILE", "an OSM file, a line layer or a network");
  tool.option(request.budget, "MONEY", "the most to spend, in the currency of the prices");
  tool.option(request.prices, "FILE", "a table of item and price; assumed ones if not given");
  tool.option(request.candidates, "FILE", "choose among these lines, with their name and price");
  tool.option(request.goal,
              "fewest person-minutes, most people within --limit, or most within 2 km of a road");
  tool.option(request.limit_minutes, "MINUTES", "the time within which people are counted");
  tool.option(request.towns, "FILE", "places after which projects are named");
  tool.option(request.max_grade_percent, "PERCENT", "no new road is steeper");
  tool.option(request.buildings, "FILE",
              "footprints that new roads avoid; those of an OSM file of roads if not given");
  tool.option(request.trust_people,
              "also build for people who are spread thinly over land without buildings");
  tool.option(request.facility_price, "MONEY", "also weigh new facilities, at this price each");
  add_travel_options(tool, request.travel);
  tool.group("Appraisal");
  tool.option(request.trips, "N", "to the facility, for each person in a year");
  tool.option(request.minute_value, "MONEY", "of a minute of one person's time");
  tool.option(request.years, "N", "over which the benefits count");
  tool.option(request.discount_rate_percent, "PERCENT", "a year");
  tool.option(request.runs, "N",
              "choose again with other speeds and prices; 10 times with an appraisal if not given");
  tool.seed(request.seed);
  tool.group("Speed against thoroughness");
  tool.option(request.max_candidates, "N", "how many of its own it weighs");
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
