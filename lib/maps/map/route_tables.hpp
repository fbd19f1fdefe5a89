#pragma once

#include "io/json.hpp"

namespace wend {

/// A summary of wend route, in which one table has the bridges and tunnels of all its routes. Those
/// of several pairs also get one bill.
Json with_all_routes(Json summary);

}  // namespace wend
