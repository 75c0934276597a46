// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/pair-values.h"

#include "io/read/words.h"

#include <algorithm>
#include <cmath>

namespace ns3::delaysched
{

namespace
{

/// Over the samples of one pair, in order of value.
using SampleIterator = std::vector<PairSample>::const_iterator;

double
WeightedMean(SampleIterator first, SampleIterator end)
{
    double sum = 0;
    double weights = 0;
    for (auto sample = first; sample != end; ++sample)
    {
        sum += sample->weight * sample->value;
        weights += sample->weight;
    }
    return sum / weights;
}

double
SortedMedian(SampleIterator first, SampleIterator end)
{
    const ptrdiff_t count = end - first;
    return (first[(count - 1) / 2].value + first[count / 2].value) / 2;
}

} // namespace

PairValues::PairValues(uint32_t nodes, std::vector<PairSample> samples, Average average)
    : m_nodes(nodes),
      m_average(average),
      m_values(size_t{nodes} * nodes),
      m_mirrored(m_values.size())
{
    std::sort(samples.begin(), samples.end(), [&](const PairSample& a, const PairSample& b) {
        return std::pair(IndexOf(a.pair), a.value) < std::pair(IndexOf(b.pair), b.value);
    });
    for (auto first = samples.cbegin(); first != samples.cend();)
    {
        const size_t index = IndexOf(first->pair);
        const auto end = std::find_if(first, samples.cend(), [&](const PairSample& sample) {
            return IndexOf(sample.pair) != index;
        });
        const double value =
            average == Average::MEAN ? WeightedMean(first, end) : SortedMedian(first, end);
        m_values[index] = value;
        if (end - first > 1)
        {
            const PairSample& farthest =
                value - first->value > end[-1].value - value ? *first : end[-1];
            m_scatters.push_back({first->pair, std::abs(farthest.value - value), 1, farthest.line});
        }
        first = end;
    }
}

std::vector<PairSample>
PairValues::All() const
{
    std::vector<PairSample> all;
    for (uint32_t sender = 0; sender < m_nodes; ++sender)
    {
        for (uint32_t receiver = 0; receiver < m_nodes; ++receiver)
        {
            if (const std::optional<double>& value = Of({sender, receiver}))
            {
                all.push_back({{sender, receiver}, *value});
            }
        }
    }
    return all;
}

std::string
PairValues::AveragingInWords() const
{
    if (m_scatters.empty())
    {
        return "";
    }
    return std::string(", averaged by the ") + (m_average == Average::MEAN ? "mean" : "median") +
           " for " + CountOf(m_scatters.size(), "pair", "pairs") + " with several rows";
}

void
PairValues::DropTriangleOfZeros(const std::vector<uint32_t>& order)
{
    std::vector<size_t> lower;
    std::vector<size_t> upper;
    for (size_t row = 0; row < order.size(); ++row)
    {
        for (size_t column = 0; column < row; ++column)
        {
            lower.push_back(IndexOf({order[row], order[column]}));
            upper.push_back(IndexOf({order[column], order[row]}));
        }
    }
    const auto isZero = [&](size_t index) { return m_values[index].value_or(0) == 0; };
    const bool lowerIsEmpty = std::all_of(lower.begin(), lower.end(), isZero);
    const bool upperIsEmpty = std::all_of(upper.begin(), upper.end(), isZero);
    if (lowerIsEmpty == upperIsEmpty)
    {
        return;
    }
    for (const size_t index : lowerIsEmpty ? lower : upper)
    {
        m_values[index].reset();
    }
}

void
PairValues::Mirror()
{
    for (const PairSample& sample : All())
    {
        const size_t back = IndexOf({sample.pair.receiver, sample.pair.sender});
        if (!m_values[back])
        {
            m_values[back] = sample.value;
            m_mirrored[back] = true;
        }
    }
}

size_t
PairValues::MirroredCount() const
{
    return std::count(m_mirrored.begin(), m_mirrored.end(), true);
}

} // namespace ns3::delaysched
