// SPDX-License-Identifier: GPL-2.0-only

#ifndef DELAY_SCHED_REGION_H
#define DELAY_SCHED_REGION_H

#include "ns3/delay-sched-solver.h"

namespace ns3::delaysched
{

/// The inequality coefficients . rates <= most, in coprime integers.
struct Facet
{
    std::vector<int64_t> coefficients; ///< one per link
    int64_t most;                      ///< the right-hand side
};

/// A set of achievable rate vectors: a polytope that holds all below each of its points.
struct Region
{
    /// Schedules whose Rates() are the undominated vertices.
    std::vector<Schedule> vertices;
    std::vector<Facet> facets; ///< irredundant, and without rates >= 0
    bool complete = false;     ///< proven to be the network's whole rate region
};

/// How a region is computed.
enum class RegionMethod
{
    AUTO,       ///< through the exact engine
    CYCLES,     ///< the paper's SR-1, or Rk-1 with a maxCycle
    REDUCED,    ///< the paper's SR-2, or Rk-2 with a maxCycle
    INCREMENTAL ///< the paper's Rk-3
};

/// Which region is wanted.
struct RegionOptions
{
    RegionMethod method = RegionMethod::AUTO; ///< the algorithm
    std::optional<uint32_t> maxCycle;         ///< the k of R_k, for the paper's methods
    std::optional<uint32_t> blocklength;      ///< T; default: the least valid one
    std::optional<uint32_t> step;             ///< Q, for CYCLES; default: T
    Limits limits;                            ///< the work budget does not apply
};

/// \return the rate region, or its part R_k, in exact arithmetic. \throws Error
Region ComputeRegion(const Network& network, const RegionOptions& options = {});

/// \return schedules among whose rates are all vertices: a paper's method, without the hull
std::vector<Schedule> RegionCandidates(const Network& network, const RegionOptions& options);

/// \return what guarded scheduling reaches with frames of `frame` slots, the guard included
Region GuardedRegion(const Network& network, uint32_t frame, const Limits& limits = {});

/// \return what framed scheduling reaches: each link keeps to one state for a whole frame
Region FramedRegion(const Network& network, uint32_t frame, const Limits& limits = {});

/// Whether a rate vector lies in a region, and the evidence.
struct Achievability
{
    std::optional<Facet> violated;    ///< a facet that excludes it; nothing if it is inside
    std::optional<Schedule> schedule; ///< if it is inside
    /// The least fraction of a wanted rate that the schedule gives. It is below 1 where sharing
    /// time between schedules only approaches a point on the boundary.
    Rational reached;
};

/// \return whether the region holds the rates, with a schedule or a violated facet
Achievability CheckRates(const Network& network,
                         const Region& region,
                         const std::vector<Rational>& rates,
                         SolveOptions options = {});

} // namespace ns3::delaysched

#endif // DELAY_SCHED_REGION_H
