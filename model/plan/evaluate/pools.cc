// SPDX-License-Identifier: GPL-2.0-only
//
// Where links share turns, the fullest pool is the set of links with the most packets per turn that
// any of them may take. The next is that of the other links and turns, and so on. Spreading each
// link's packets over its turns as evenly as possible puts the links in that order.

#include "plan/evaluate/pools.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace ns3::delaysched
{

namespace
{

/// The order of the links settles long before their levels do.
constexpr int MOST_LEVELLING_SWEEPS = 200;
/// Levels that differ by a smaller part are the same.
constexpr double SAME_LEVEL = 1e-9;

/// Links that have the very same turns.
struct LinkBundle
{
    uint32_t sender;
    const std::vector<uint32_t>* turns;
    std::vector<uint32_t> links{};
    double sends = 0;
    std::vector<double> spread{}; ///< its sends in each of its turns
    double level = 0;             ///< how full the turns are that it uses
};

std::vector<LinkBundle>
BundlesOf(const Deployment& deployment,
          const std::vector<std::vector<uint32_t>>& turns,
          const std::vector<double>& sends)
{
    std::vector<LinkBundle> bundles;
    std::map<std::vector<uint32_t>, size_t> indices;
    for (uint32_t link = 0; link < turns.size(); ++link)
    {
        if (sends[link] > 0)
        {
            const auto [place, isNew] = indices.try_emplace(turns[link], bundles.size());
            if (isNew)
            {
                bundles.push_back({deployment.links[link].sender, &turns[link]});
                bundles.back().spread.resize(turns[link].size());
            }
            bundles[place->second].links.push_back(link);
            bundles[place->second].sends += sends[link];
        }
    }
    return bundles;
}

/// Pours the bundle's sends anew into its emptiest turns. \return how many have moved
double
PourAgain(LinkBundle& bundle, std::vector<double>& filled)
{
    const std::vector<uint32_t>& turns = *bundle.turns;
    std::vector<double> floors;
    for (size_t index = 0; index < turns.size(); ++index)
    {
        floors.push_back(filled[turns[index]] -= bundle.spread[index]);
    }
    std::sort(floors.begin(), floors.end());
    bundle.level = HUGE_VAL;
    double volume = bundle.sends;
    for (size_t used = 0; used < floors.size() && floors[used] < bundle.level; ++used)
    {
        volume += floors[used];
        bundle.level = volume / static_cast<double>(used + 1);
    }
    double moved = 0;
    for (size_t index = 0; index < turns.size(); ++index)
    {
        const double poured = std::max(0.0, bundle.level - filled[turns[index]]);
        moved += std::abs(poured - bundle.spread[index]);
        filled[turns[index]] += bundle.spread[index] = poured;
    }
    return moved;
}

/// By sender, and then the fullest first.
void
SortByLevel(std::vector<LinkBundle>& bundles, size_t entries)
{
    std::vector<double> filled(entries);
    bool settled = false;
    for (int sweep = 0; sweep < MOST_LEVELLING_SWEEPS && !settled; ++sweep)
    {
        settled = true;
        for (LinkBundle& bundle : bundles)
        {
            settled = PourAgain(bundle, filled) <= SAME_LEVEL * bundle.sends && settled;
        }
    }
    std::stable_sort(bundles.begin(), bundles.end(), [](const auto& a, const auto& b) {
        return std::tie(a.sender, b.level) < std::tie(b.sender, a.level);
    });
}

/// Adds the pools of sorted bundles. \return the pool of each link
std::vector<uint32_t>
FormPools(const std::vector<LinkBundle>& bundles,
          size_t links,
          size_t entries,
          std::vector<TurnPool>& pools)
{
    std::vector<bool> taken(entries);
    std::vector<size_t> firsts;
    for (size_t index = 0; index < bundles.size(); ++index)
    {
        TurnPool pool{0, bundles[index].sends};
        for (const uint32_t turn : *bundles[index].turns)
        {
            pool.turns += taken[turn] ? 0 : 1;
            taken[turn] = true;
        }
        size_t first = index;
        while (!pools.empty() && bundles[firsts.back()].sender == bundles[index].sender &&
               pool.Fullness() > pools.back().Fullness() * (1 + SAME_LEVEL))
        {
            pool = {pool.turns + pools.back().turns, pool.sends + pools.back().sends};
            first = firsts.back();
            pools.pop_back();
            firsts.pop_back();
        }
        pools.push_back(pool);
        firsts.push_back(first);
    }
    std::vector<uint32_t> poolOf(links);
    for (size_t index = 0; index < bundles.size(); ++index)
    {
        for (const uint32_t link : bundles[index].links)
        {
            poolOf[link] =
                std::upper_bound(firsts.begin(), firsts.end(), index) - firsts.begin() - 1;
        }
    }
    return poolOf;
}

} // namespace

double
TurnPool::Fullness() const
{
    return turns > 0 ? sends / turns : HUGE_VAL;
}

TurnPools::TurnPools(const Deployment& deployment,
                     const std::vector<std::vector<uint32_t>>& turns,
                     size_t entries,
                     const std::vector<double>& sends)
{
    std::vector<LinkBundle> bundles = BundlesOf(deployment, turns, sends);
    SortByLevel(bundles, entries);
    poolOf = FormPools(bundles, turns.size(), entries, pools);
}

} // namespace ns3::delaysched
