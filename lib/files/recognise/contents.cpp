#include "recognise/contents.hpp"

#include <numeric>
#include <set>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/osm.hpp"
#include "io/table.hpp"
#include "recognise/tags.hpp"

namespace wend {
namespace {

bool same_extent(const Box& a, const Box& b) {
  const Box common = a.overlap(b);
  return a.empty() || b.empty() ||
         (!common.empty() && 2 * common.width() * common.height() >=
                                 std::max(a.width() * a.height(), b.width() * b.height()));
}

bool rivals(const Raster& a, const Raster& b) {
  if (a.crs() == b.crs() || a.crs().empty() || b.crs().empty())
    return same_extent(a.box(), b.box());
  return same_extent(Transform(a.crs(), b.crs())(a.box()), b.box());
}

/// A few rows from all over a band.
std::vector<float> sample_of(const Raster& raster, std::size_t band) {
  const int rows = std::min(raster.height(), 24);
  std::vector<float> values(static_cast<std::size_t>(rows) * raster.width());
  for (int i = 0; i < rows; ++i)
    raster.read_window(band, {0, static_cast<int>((i + 0.5) * raster.height() / rows)},
                       {raster.width(), 1}, &values[static_cast<std::size_t>(i) * raster.width()]);
  std::ranges::replace_if(
      values, [](float value) { return std::isnan(value); }, 0);
  return values;
}

/// Names count most, then types: a quantity is seldom stored as colours, or heights in bytes.
int merit_of(const Raster& raster, std::size_t band, const std::string& name, Role role) {
  const Raster::BandInfo info = raster.band_info(band);
  const bool quantity = role == Role::kHeights || role == Role::kPeople || role == Role::kFriction;
  const bool unlikely =
      info.colour || (quantity && info.palette) || (role == Role::kHeights && info.bits <= 8);
  return 2 * fit_of(name, role) - (unlikely ? 1 : 0);
}

/// Terrain-RGB has a red of 1 or 2 and Terrarium one about 128; a picture's red varies widely.
Raster decode_colours(const Raster& raster) {
  Raster decoded = raster.only_band(0);
  Survey reds;
  std::vector<float> sample = sample_of(raster, 0);
  std::erase(sample, 0);
  reds.add(sample);
  const std::string unit = lower(Source(raster.name()).unit);
  const bool terrarium =
      unit == "terrarium" || (unit != "terrain-rgb" && reds.least() >= 84 && reds.most() <= 163 &&
                              reds.most() - reds.least() <= 36);
  // In both codes, green or blue runs through its range between one red and the next.
  Survey greens;
  greens.add(sample_of(raster, 1));
  const bool plausible = reds.least() == reds.most() || greens.most() - greens.least() > 128;
  if (!is_one_of(unit, "terrarium terrain-rgb") && !(plausible && (terrarium || reds.most() <= 2)))
    throw Error(
        "{0} is a picture in colours, not heights; if they are a code, name it, as in "
        "'{0}|unit=terrain-rgb' or '|unit=terrarium'",
        Source(raster.name()).path);
  decoded.join_colours(terrarium ? 1.0 / 256 : 0.1, terrarium ? -32768 : -10000);
  return decoded;
}

std::vector<Raster> named_bands(const Raster& raster, const std::vector<std::string>& names,
                                Role role) {
  const Source file(raster.name());
  std::vector<Raster> chosen;
  for (const std::string& wanted : split(file.band, ',')) {
    std::size_t band = 0;
    while (band < names.size() && lower(names[band]) != lower(wanted) &&
           std::to_string(band + 1) != wanted)
      ++band;
    if (band == names.size())
      throw Error("{} has no band '{}'; it has: {}", file.path, wanted, first_few(names, 20));
    chosen.push_back(raster.only_band(band));
  }
  if (chosen.size() > 1 && role != Role::kPeople)
    throw UsageError("{}: name one band of {}", file.path, name_of(role));
  return chosen;
}

std::vector<Raster> bands_for(const Raster& raster, Role role) {
  const Source file(raster.name());
  std::vector<std::string> names = raster.band_names();
  std::vector<std::size_t> bands;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].empty()) names[i] = std::to_string(i + 1);
    if (!raster.band_info(i).alpha || names.size() == 1) bands.push_back(i);
  }
  if (!file.band.empty()) return named_bands(raster, names, role);
  const auto merit = [&](std::size_t band) { return merit_of(raster, band, names[band], role); };
  const bool ours = raster.metadata().contains("WEND_FORMAT");
  const int best = merit(std::ranges::max(bands, {}, merit));
  if (ours && best <= 0 && to_number(names[0]) != 1 && role != Role::kFriction &&
      role != Role::kBarriers)
    throw Error("{} holds '{}', not {}", file.path, join(names),
                role == Role::kHeights ? "elevations; give a DEM or the output of wend terrain"
                                       : name_of(role));
  const bool colours = bands.size() == 3 && raster.band_info().bits == 8 &&
                       (raster.band_info().colour || to_number(names[0]));
  std::erase_if(bands, [&](std::size_t band) { return merit(band) < best; });
  if (bands.size() == 1) return {raster.only_band(bands[0])};
  const std::vector<float> first = sample_of(raster, bands[0]);
  const auto is_copy = [&](std::size_t band) { return sample_of(raster, band) == first; };
  if (role != Role::kPeople && std::ranges::all_of(bands, is_copy))
    return {raster.only_band(bands[0])};
  if (role == Role::kHeights) {
    if (colours) return {decode_colours(raster)};
    std::erase_if(bands, [&](std::size_t band) {
      Survey survey;
      survey.add(sample_of(raster, band));
      return survey.values().size() <= 2;  // A mask.
    });
    if (bands.size() == 1) return {raster.only_band(bands[0])};
  }
  throw Error(
      "{0} has {1} bands ({2}), and which holds the {3} is not plain; name it, as in "
      "'{0}|band={4}'{5}",
      file.path, names.size(), first_few(names, 20), name_of(role), names[0],
      role == Role::kPeople ? ", or several with commas to add them up" : "");
}

/// Keeps the layers whose names fit best. Where several layers add up, those that say nothing stay.
void choose_layers(std::vector<const LayerHeading*>& layers, Role role) {
  const auto fit = [&](const LayerHeading* heading) {
    if (role == Role::kFriction && heading->layer.find({"friction"})) return 1;
    const int own = fit_of(heading->layer.name, role);
    return role == Role::kWater || role == Role::kBarriers ? std::min(own, 0) : own;
  };
  if (layers.size() < 2) return;
  const int best = fit(std::ranges::max(layers, {}, fit));
  std::vector<std::string> names;
  for (const LayerHeading* heading : layers) names.push_back(heading->layer.name);
  if (best < 0)
    throw Error("none of the layers ({}) is named as {}; say which, as in 'FILE|layername={}'",
                join(names), name_of(role), names[0]);
  std::erase_if(layers, [&](const LayerHeading* heading) { return fit(heading) < best; });
}

/// Layers with the same fields that lie side by side.
bool are_tiles(const std::vector<const LayerHeading*>& layers) {
  std::vector<Box> boxes;
  for (const LayerHeading* heading : layers) {
    const Box box = heading->degrees();
    const auto apart = [&](const Box& other) {
      const Box common = box.overlap(other);
      return common.empty() ||
             2 * common.width() * common.height() <
                 std::min(box.width() * box.height(), other.width() * other.height());
    };
    if (box.empty() || heading->layer.field_names() != layers[0]->layer.field_names() ||
        heading->layer.shape != layers[0]->layer.shape ||
        words_in(heading->layer.name) != words_in(layers[0]->layer.name) ||
        !std::ranges::all_of(boxes, apart))
      return false;
    boxes.push_back(box);
  }
  return true;
}

}  // namespace

bool holds_raster(const std::string& source) {
  const Source file(source);
  return file.layer.empty() && !is_osm(file) && !is_table(source) && is_raster(source);
}

std::vector<std::string> drop_companions(std::vector<Raster>& parts, Role role) {
  std::vector<int> merits;
  for (const Raster& part : parts) merits.push_back(merit_of(part, 0, part.part(), role));
  std::vector<Raster> kept;
  std::vector<std::string> dropped;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    bool outdone = false;
    for (std::size_t k = 0; k < parts.size() && !outdone; ++k)
      outdone = merits[k] > merits[i] &&
                (rivals(parts[i], parts[k]) || (!parts[i].placed() && parts[k].placed()));
    if (outdone)
      dropped.push_back(parts[i].part());
    else
      kept.push_back(parts[i]);
  }
  parts = std::move(kept);
  return dropped;
}

std::vector<Raster> rasters_for(const std::string& source, Role role) {
  const Source file(source);
  std::vector<Raster> parts = Raster::open(source);
  std::vector<std::string> names;
  for (const Raster& part : parts) names.push_back(part.part());
  if (!file.member.empty() && !is_archive(file.path))
    std::erase_if(parts,
                  [&](const Raster& part) { return lower(part.part()) != lower(file.member); });
  if (parts.empty())
    throw Error("{} has no member '{}'; it holds: {}", file.path, file.member,
                first_few(names, 20));
  if (std::ranges::any_of(parts, &Raster::placed))
    std::erase_if(parts, [](const Raster& part) { return !part.placed() && part.crs().empty(); });
  drop_companions(parts, role);
  std::vector<Raster> tiles;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const auto rival = std::find_if(parts.begin(), part,
                                    [&](const Raster& other) { return rivals(*part, other); });
    if (rival == part) std::ranges::move(bands_for(*part, role), std::back_inserter(tiles));
    // Equal values in a second format are no choice, but two equal groups of people would be.
    else if (sample_of(*rival, 0) != sample_of(*part, 0) ||
             (role == Role::kPeople &&
              words_in(rival->part().substr(0, rival->part().rfind('.'))) !=
                  words_in(part->part().substr(0, part->part().rfind('.')))))
      throw Error(
          "{0} holds several rasters of one extent ({1}), and which is the {2} is not plain; name "
          "it, as in '{0}|member={3}'",
          file.path, first_few(names, 20), name_of(role), rival->part());
  }
  return tiles;
}

std::string describe_parts(const std::vector<Raster>& tiles) {
  std::vector<std::string> parts;
  for (const Raster& tile : tiles) {
    const std::string name = tile.band_names().front();
    const std::string band =
        tile.joins_colours()
            ? "heights coded as colours"
            : "band " + (name.empty() ? std::to_string(tile.first_band() + 1) : name);
    parts.push_back(Source(tile.name()).path.ends_with(tile.part()) ? band
                                                                    : tile.part() + " " + band);
  }
  return first_few(parts, 3);
}

Survey survey_of(const Raster& raster, Raster::Patch patch) {
  constexpr int kRows = 256;
  PerThread<Survey> parts;
  PerThread<LargeVector<float>> strips;
  raster.for_each_strip(
      patch.empty() ? 0 : (patch.size.y + kRows - 1) / kRows, [&](const Raster& own, int strip) {
        const Cell size{patch.size.x, std::min(kRows, patch.size.y - strip * kRows)};
        LargeVector<float>& values = strips.local();
        values.resize(static_cast<std::size_t>(size.x) * size.y);
        own.read_window(0, patch.first + Cell{0, strip * kRows}, size, values.data());
        parts.local().add(values);
      });
  Survey survey;
  parts.for_each([&](const Survey& part) { survey.add(part); });
  return survey;
}

std::vector<Layer> layers_for(const Source& source, const Window& window, Role role,
                              LayerQuery query) {
  query.choose = [&, also = query.choose](std::vector<const LayerHeading*>& layers) {
    const auto preferred =
        std::ranges::find(layers, query.preferred_name,
                          [](const LayerHeading* heading) { return heading->layer.name; });
    if (preferred != layers.end()) layers = {*preferred};
    try {
      choose_layers(layers, role);
    } catch (const Error& error) {
      throw Error("{}: {}", source.path, error.what());
    }
    if (also) also(layers);
  };
  std::vector<Layer> layers = read_layers(source, window, query);
  if (role != Role::kRoads)
    keep_chosen_classes(layers, source, role != Role::kPlaces && role != Role::kFriction);
  std::vector<std::string> names;
  std::size_t features = 0;
  for (const Layer& layer : layers) {
    names.push_back(layer.name);
    features += layer.features.size();
  }
  record_input(
      {source.path, name_of(role), fmt::format("{} features of {}", features, first_few(names))});
  return layers;
}

Layer layer_for(const Source& source, const Window& window, Role role, LayerQuery query) {
  query.choose = [&](std::vector<const LayerHeading*>& layers) {
    std::vector<std::string> names;
    std::set<std::vector<std::string>> themes;
    for (const LayerHeading* heading : layers) {
      names.push_back(heading->layer.name);
      auto words = words_in(heading->layer.name);
      std::erase(words, "a");
      themes.insert(words);
    }
    // Geofabrik gives places as points, and under the same name with an "a" those that are areas.
    const bool pair = role == Role::kPlaces && layers.size() == 2 && themes.size() == 1 &&
                      layers[0]->layer.shape != layers[1]->layer.shape &&
                      layers[0]->layer.field_names() == layers[1]->layer.field_names();
    if (layers.size() > 1 && !pair && !are_tiles(layers))
      throw Error("{0} has several layers ({1}); say which, as in '{0}|layername={2}'", source.path,
                  join(names), names.front());
  };
  std::vector<Layer> layers = layers_for(source, window, role, query);
  for (std::size_t i = 1; i < layers.size(); ++i)
    std::ranges::move(layers[i].features, std::back_inserter(layers[0].features));
  return std::move(layers[0]);
}

}  // namespace wend
