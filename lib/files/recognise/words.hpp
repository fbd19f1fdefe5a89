#pragma once

#include <string_view>

#include "core/text.hpp"

/// The words by which files, layers, columns and tags are recognised. Each list has single spaces
/// between its words, in lower case. Those of roads are in road_words.hpp.
namespace wend::words {

using List = std::string_view;

/// Whether a name has one of the words, whole: "POP_2020" has "pop", and "PopupInfo" has not.
inline bool in(std::string_view name, List list) { return has_one_of(words_in(name), list); }

// What files, bands and layers are of.

constexpr List kOfHeights =
    "dem dsm dtm elevation elev height heights hgt altitude alt z topo orog dgm mnt ele";
constexpr List kOfPeople = "pop population people ppp pph persons total inhabitants count";
constexpr List kOfWater =
    "water waters waterways waterway waterbody waterbodies lake lakes river rivers riverbank "
    "stream streams reservoir reservoirs hydro hydrography depth occurrence sea ocean coastline "
    "wbm swb";
constexpr List kOfVegetation =
    "vegetation veg forest forests wood woods woodland tree trees treecover canopy landuse "
    "landcover worldcover";
constexpr List kOfFriction = "friction cost resistance impedance";
constexpr List kOfBarriers = "barrier barriers wall walls fence fences gate gates";
constexpr List kOfRoads = "road roads highway highways street streets edges transportation";
constexpr List kOfPlaces =
    "place places town towns city cities village villages settlements localities";
constexpr List kOfBoundaries =
    "area boundary boundaries border admin adminareas district districts region zone zones";
constexpr List kOfCover = "cover landcover worldcover lulc lc classes";
constexpr List kOfSettlement = "built building buildings settlement footprints pop population ppp";
constexpr List kOfOtherThemes =
    "railways railway rail traffic transport pois pofw natural protected";
constexpr List kCompanions =
    "num msk mask qa qc quality stk err error errors uncertainty std stddev sd edm flm hem acm ql "
    "browse preview quicklook thumb thumbnail overview hillshade shade slope aspect tid source "
    "flag flags lat lon bnds";
constexpr List kCompanionsOfHeights = "wbm swb count";
constexpr List kMadeFromHeights = "hillshade shade slope aspect num msk stk";

// What a raster's values are.

constexpr List kAmounts = "occurrence percent percentage density canopy treecover depth";
constexpr List kFractionOfTime = "occurrence recurrence";
constexpr List kClasses = "landcover lulc nlcd corine clc worldcover classes class";
constexpr List kLandCover = "landcover lulc";
constexpr List kWorldCover = "worldcover esa";
/// Covers whose codes are also tens, with other meanings than WorldCover's.
constexpr List kOtherLegends = "cci esacci lccs globcover globeland glc fcs cgls probav discrete";
constexpr List kBuilt = "built builtup building buildings impervious imperviousness imd wsf";
constexpr List kPeopleRasters = "pop population people ppp pph pd gpw landscan persons";
constexpr List kDensity = "density dens";

// Columns by their whole names without punctuation, the likeliest first.

constexpr List kNameColumns = "name town city place placename namelsad name20 name10 nom ort label";
constexpr List kPopulationColumns =
    "population pop popmax pop10 pop20 pop2020 pop2010 pop100 totalpopulation totpop inhabitants "
    "people einwohner p1001n p001001 b01003001e";
constexpr List kKeyColumns = "geoid geoid20 geoid10 fips id code key name";
constexpr List kLongitudeColumns =
    "longitude lon long lng intptlong intptlon x easting east xcoord pointx";
constexpr List kLatitudeColumns = "latitude lat intptlat y northing north ycoord pointy";
constexpr List kFootprintColumns = "areainmeters";
constexpr List kPriceColumns = "price unitprice cost unitcost rate";
constexpr List kClassColumns = "class code highway label";
constexpr List kSpeedColumns = "speed speed_kmh speed_km_h kmh kph";

// Words in the names of other columns.

constexpr List kName = "name nom nombre nome naam nam facilityname hfname sitename en";
constexpr List kOwnThing =
    "facility facilities fac hf site hospital clinic school centre center village town place "
    "settlement locality fosa etablissement structure";
constexpr List kLargerThing =
    "admin adm country state region province county district ward zone owner operator file layer "
    "type street";
constexpr List kPeople =
    "population pop totpop poptot popest people persons inhabitants residents einwohner habitants "
    "poblacion";
/// Numbers that count nobody.
constexpr List kNoCounts =
    "id ids fid gid oid ogc objectid uid osm osmid geonameid geoid code codes pcode key no nr num "
    "index unnamed fips gnis ansicode zip postcode postal phone tel year date time month day rank "
    "level admin adm order class type kind status capital version zone tract block statefp "
    "countyfp tractce placefp placens lsad aland awater area shape length leng perimeter lat lon "
    "long lng latitude longitude x y easting northing intptlat intptlon intptlong elevation elev "
    "ele altitude alt height dem accuracy precision confidence distance dist node connected "
    "percent pct share";
constexpr List kPrice =
    "price prices cost costs capex budget amount investment estimate prix cout montant precio "
    "costo coste preco custo preis kosten usd eur gbp chf";
constexpr List kRunningCosts = "maintenance upkeep opex annual benefit benefits user travel";
constexpr List kForEachKm = "km perkm kilometre kilometer";
/// With these, a column of people still holds them all.
constexpr List kEveryone =
    "total tot est estimate estimated count census resident all sum of number no in";

// Rows.

constexpr List kTotals = "total totals sum summe gesamt insgesamt totale totaal";
constexpr List kWithTotals = "grand general all population sub";
constexpr List kLabelsOfCounts = "total population persons people number";
constexpr List kNoTowns = "county island suburb locality region";
/// In place of a count that is too small to publish.
constexpr List kWithheld =
    "x (x) * ** c : . .. ... - -- \u2013 \u2014 suppressed withheld confidential";

constexpr List kCurrencySigns = "$ US$ \u20ac \u00a3 \u00a5 \u20b9 R kr Fr Fr.";

// Tags.

/// The fields that say what kind of thing a feature is.
constexpr List kKindFields =
    "class fclass kind type code category gridcode dn value amenity healthcare natural landuse "
    "waterway water barrier building place highway";
constexpr List kWaterKeys = "natural waterway landuse fclass water";
constexpr List kWaters =
    "water riverbank reservoir river canal stream drain ditch dock lake pond basin lagoon "
    "coastline tidal_channel";
constexpr List kKindsOfWater =
    "oxbow moat lock harbour fishpond stream_pool rapids bay sea ocean strait fairway";
constexpr List kWaterwayKeys = "waterway fclass kind type class";
constexpr List kWadedWaterways = "stream drain ditch brook wadi";
constexpr List kHiddenWater = "underground indoor roof";
constexpr List kDryLand = "residential forest wood farmland wetland glacier building primary";
constexpr List kLandKeys = "natural landuse fclass";
constexpr List kWoods = "wood forest";
constexpr List kLandUses = "wood forest residential farmland meadow grass industrial water";
constexpr List kTowns = "city town village hamlet";
constexpr List kWalls = "wall fence city_wall gate";
constexpr List kGates =
    "gate entrance stile kissing_gate lift_gate swing_gate sliding_gate wicket_gate hampshire_gate "
    "cattle_grid bollard turnstile sally_port toll_booth border_control cycle_barrier";
constexpr List kNo = "no n f false 0 none nan null";

}  // namespace wend::words
