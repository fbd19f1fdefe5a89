#pragma once

#include <array>

namespace wend {

struct ListedTool {
  const char* name;
  bool uses_mpi;
  const char* purpose;
};

/// The one list of the tools. The build reads it too, and makes a program of each.
constexpr std::array<ListedTool, 19> kTools{{
    {"study", false, "go from files or a box to a network, its score and maps"},
    {"terrain", false, "make one metric grid from elevation rasters, water and the like"},
    {"towns", false, "make towns from a census file, places or a population raster"},
    {"network", true, "build the roads between towns"},
    {"score", false, "measure how close roads are to real ones"},
    {"calibrate", true, "fit the network's parameters to real roads"},
    {"map", false, "draw a picture, a QGIS project or a report"},
    {"walk", true, "map where people would walk and settle"},
    {"reach", true, "accumulate the cost of travel from or to places"},
    {"access", true, "find who can reach a facility in what time, and rank new roads"},
    {"plan", true, "choose which roads to build for a budget"},
    {"locate", true, "choose where to put new facilities"},
    {"detours", true, "find the way round each road if it fails"},
    {"route", false, "engineer one road, with curves, bridges and tunnels"},
    {"earthworks", false, "cut and fill the ground for roads, and model them in 3D"},
    {"villages", false, "find village sites and lay out their roads and buildings"},
    {"grow", false, "grow roads along the contours"},
    {"synth", false, "make a terrain from noise"},
    {"fetch", false, "download elevation, towns, roads or water"},
}};

}  // namespace wend
