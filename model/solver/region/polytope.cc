// SPDX-License-Identifier: GPL-2.0-only

#include "polytope.h"

#include "../../network/integers.h"
#include "../../network/stated-limits.h"

#include <algorithm>
#include <bitset>

namespace ns3::delaysched
{

namespace
{

using Bits = std::vector<uint64_t>;
using Vertex = Polytope::Vertex;

bool
Has(const Bits& bits, size_t index)
{
    return ((bits[index / 64] >> (index % 64)) & 1) != 0;
}

void
Put(Bits& bits, size_t index)
{
    bits[index / 64] |= uint64_t{1} << (index % 64);
}

size_t
CountShared(const Bits& a, const Bits& b)
{
    size_t count = 0;
    for (size_t word = 0; word < a.size(); ++word)
    {
        count += std::bitset<64>(a[word] & b[word]).count();
    }
    return count;
}

Bits
Shared(Bits a, const Bits& b)
{
    for (size_t word = 0; word < a.size(); ++word)
    {
        a[word] &= b[word];
    }
    return a;
}

bool
Includes(const Bits& whole, const Bits& part)
{
    return std::equal(part.begin(), part.end(), whole.begin(), [](uint64_t a, uint64_t b) {
        return (a & ~b) == 0;
    });
}

/// The point of the edge from `outside` to `inside` at which the excess is zero.
Vertex
Crossing(const Vertex& outside, int64_t over, const Vertex& inside, int64_t under)
{
    const auto blend = [&](int64_t out, int64_t in) { return Wide{out} * under + Wide{in} * over; };
    Wide common = blend(outside.denominator, inside.denominator);
    for (size_t axis = 0; axis < outside.numerators.size(); ++axis)
    {
        common =
            GreatestCommonDivisor(common, blend(outside.numerators[axis], inside.numerators[axis]));
    }
    Vertex crossing{{},
                    Narrow(blend(outside.denominator, inside.denominator) / common),
                    Shared(outside.tight, inside.tight)};
    for (size_t axis = 0; axis < outside.numerators.size(); ++axis)
    {
        crossing.numerators.push_back(
            Narrow(blend(outside.numerators[axis], inside.numerators[axis]) / common));
    }
    return crossing;
}

} // namespace

int64_t
Excess(const Facet& inequality, const Vertex& vertex)
{
    Wide sum = -Wide{inequality.most} * vertex.denominator;
    for (size_t axis = 0; axis < vertex.numerators.size(); ++axis)
    {
        sum += Wide{inequality.coefficients[axis]} * vertex.numerators[axis];
    }
    return Narrow(sum);
}

Polytope::Polytope(const Facet& lid)
    : m_dimension(lid.coefficients.size()),
      m_cuts{lid}
{
    for (size_t corner = 0; corner <= m_dimension; ++corner)
    {
        Vertex& vertex = m_vertices.emplace_back(
            Vertex{std::vector<int64_t>(m_dimension), 1, Bits(m_dimension / 64 + 1)});
        for (size_t inequality = 0; inequality <= m_dimension; ++inequality)
        {
            if (inequality != corner)
            {
                Put(vertex.tight, inequality);
            }
        }
        if (corner < m_dimension)
        {
            vertex.numerators[corner] = lid.most;
            vertex.denominator = lid.coefficients[corner];
        }
    }
}

/// The vertices that share enough inequalities with this one to lie on one of its edges.
std::vector<size_t>
Polytope::Neighbours(size_t index) const
{
    std::vector<size_t> near;
    for (size_t other = 0; other < m_vertices.size(); ++other)
    {
        if (other != index &&
            CountShared(m_vertices[index].tight, m_vertices[other].tight) + 1 >= m_dimension)
        {
            near.push_back(other);
        }
    }
    return near;
}

void
Polytope::Cut(const Facet& inequality, Budget& budget)
{
    const size_t bit = m_dimension + m_cuts.size();
    m_cuts.push_back(inequality);
    std::vector<int64_t> excess;
    for (Vertex& vertex : m_vertices)
    {
        vertex.tight.resize(bit / 64 + 1);
        excess.push_back(Excess(inequality, vertex));
    }
    std::vector<Vertex> crossings;
    for (size_t outside = 0; outside < excess.size(); ++outside)
    {
        if (excess[outside] <= 0)
        {
            continue;
        }
        const std::vector<size_t> near = Neighbours(outside);
        budget.SpendOrThrow(static_cast<int64_t>(3 * m_vertices.size() + near.size() * near.size()),
                            "computing the region");
        for (size_t inside : near)
        {
            if (excess[inside] >= 0)
            {
                continue;
            }
            // Two vertices span an edge when no third one lies on all that they share.
            const Bits shared = Shared(m_vertices[outside].tight, m_vertices[inside].tight);
            if (std::none_of(near.begin(), near.end(), [&](size_t third) {
                    return third != inside && Includes(m_vertices[third].tight, shared);
                }))
            {
                crossings.push_back(Crossing(m_vertices[outside],
                                             excess[outside],
                                             m_vertices[inside],
                                             -excess[inside]));
                Put(crossings.back().tight, bit);
            }
        }
        RequireAtMost(m_vertices.size() + crossings.size(),
                      1000000,
                      "vertices of the region, dominated ones included");
    }
    for (size_t index = 0; index < excess.size(); ++index)
    {
        if (excess[index] == 0)
        {
            Put(m_vertices[index].tight, bit);
            m_vertices[index].settled = false;
        }
        if (excess[index] <= 0)
        {
            crossings.push_back(std::move(m_vertices[index]));
        }
    }
    m_vertices = std::move(crossings);
}

std::vector<int64_t>
Polytope::TightNormal(const Vertex& vertex) const
{
    std::vector<int64_t> normal(m_dimension);
    for (size_t cut = 0; cut < m_cuts.size(); ++cut)
    {
        for (size_t axis = 0; axis < m_dimension && Has(vertex.tight, m_dimension + cut); ++axis)
        {
            normal[axis] = Narrow(Wide{normal[axis]} + m_cuts[cut].coefficients[axis]);
        }
    }
    return normal;
}

std::vector<Facet>
Polytope::Facets() const
{
    std::vector<Facet> facets;
    for (size_t cut = 0; cut < m_cuts.size(); ++cut)
    {
        // A facet's vertices have no other inequality in common.
        Bits common(m_vertices[0].tight.size(), UINT64_MAX);
        for (const Vertex& vertex : m_vertices)
        {
            if (Has(vertex.tight, m_dimension + cut))
            {
                common = Shared(std::move(common), vertex.tight);
            }
        }
        if (CountShared(common, common) == 1)
        {
            facets.push_back(m_cuts[cut]);
        }
    }
    return facets;
}

} // namespace ns3::delaysched
