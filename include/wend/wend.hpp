// Wend's public interface. Each tool's job is one function, which takes a context and a request and
// returns a dataset. A request's fields are the tool's options, with the same defaults; the tool's
// page of the manual says what they mean, and docs/library.md how the jobs are chained.
#pragma once

#include <wend/engineering.hpp>
#include <wend/ground.hpp>
#include <wend/paths.hpp>
#include <wend/planning.hpp>
#include <wend/roads.hpp>
#include <wend/study.hpp>
#include <wend/worlds.hpp>
