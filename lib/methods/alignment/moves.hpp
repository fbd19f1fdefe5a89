#pragma once

#include "alignment/pricing.hpp"

namespace wend {

/// The offsets strictly between two distances, in cells.
std::vector<Cell> ring(double inner, double outer);

/// The steps that a route may take from a cell.
class Moves {
 public:
  /// `samples` is how many of the ring's spans to try from each cell; zero tries all.
  Moves(const Pricing& pricing, int mask, int samples);

  /// One for each direction of the mask, by rising angle. Where the cells are too small to turn in
  /// within the least radius, a step is a multiple of the mask's.
  const std::vector<Cell>& steps() const { return steps_; }

  /// The steps, then multiples of them that are long enough to turn back between, as on a hairpin.
  const std::vector<Cell>& hairpin_steps() const { return hairpin_steps_; }

  /// The place in `steps()` of the direction nearest to a span's or an approach's.
  std::size_t heading_of(Cell offset) const {
    return headings_[offset + Cell{headings_.width() / 2, headings_.height() / 2}];
  }

  /// The search may also start and finish with any straight of at most this many cells.
  int approach() const { return approach_; }

  bool sampled() const { return leaving_.size() > 1; }
  const std::vector<Cell>& all_spans() const { return ring_; }
  /// Shortest first.
  const std::vector<Cell>& spans_leaving(Cell c) const { return leaving_[group(c)]; }
  const std::vector<Cell>& spans_arriving(Cell c) const { return arriving_[group(c)]; }

 private:
  void tabulate_headings(int radius, const std::vector<double>& angles);
  /// Cells fall into groups along a lattice, and each span belongs to one group. So every span of
  /// the ring is tried from some cell nearby, and the spans into a cell are as easy to list as
  /// those out of it.
  std::size_t group(Cell c) const {
    const auto count = std::ssize(leaving_);
    const std::ptrdiff_t rest = (c.x + c.y * stride_) % count;
    return rest < 0 ? rest + count : rest;
  }

  std::vector<Cell> steps_;
  std::vector<Cell> hairpin_steps_;
  Grid<std::uint8_t> headings_;
  std::vector<Cell> ring_;
  std::vector<std::vector<Cell>> leaving_;
  std::vector<std::vector<Cell>> arriving_;
  std::ptrdiff_t stride_ = 0;
  int approach_ = 0;
};

}  // namespace wend
