#pragma once

#include "common/tool.hpp"

namespace wend {

Tool study_tool();
Tool terrain_tool();
Tool towns_tool();
Tool network_tool();
Tool score_tool();
Tool calibrate_tool();
Tool map_tool();
Tool walk_tool();
Tool reach_tool();
Tool access_tool();
Tool plan_tool();
Tool locate_tool();
Tool detours_tool();
Tool route_tool();
Tool earthworks_tool();
Tool villages_tool();
Tool grow_tool();
Tool synth_tool();
Tool fetch_tool();

}  // namespace wend
