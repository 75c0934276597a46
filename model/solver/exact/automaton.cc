// SPDX-License-Identifier: GPL-2.0-only

#include "automaton.h"

#include <algorithm>
#include <array>

namespace ns3::delaysched
{

namespace
{

constexpr uint32_t EMPTY = UINT32_MAX;
/// Look-ups are batched so that their cache misses overlap.
constexpr size_t BATCH = 64;

template <size_t Words>
using Key = std::array<uint64_t, Words>;

bool
TestBit(const uint64_t* words, size_t bit)
{
    return ((words[bit / 64] >> (bit % 64)) & 1) != 0;
}

void
SetBit(uint64_t* words, size_t bit)
{
    words[bit / 64] |= uint64_t{1} << (bit % 64);
}

template <size_t Words>
uint32_t
Hash(const uint64_t* key)
{
    uint64_t hash = 0;
    for (size_t word = 0; word < Words; ++word)
    {
        hash = (hash ^ key[word]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return (hash * 0xbf58476d1ce4e5b9) >> 32;
}

template <size_t Words>
Key<Words>
Advanced(const Key<Words>& key, const uint64_t* keeps)
{
    Key<Words> next;
    for (size_t word = 0; word < Words; ++word)
    {
        next[word] = ((key[word] & keeps[word]) >> 1) |
                     (word + 1 < Words ? (key[word + 1] & keeps[word + 1]) << 63 : 0);
    }
    return next;
}

template <size_t Words>
uint32_t
FindOrAdd(std::vector<uint64_t>& keys,
          std::vector<uint32_t>& table,
          const Key<Words>& key,
          uint32_t hash)
{
    const size_t mask = table.size() - 1;
    size_t place = hash & mask;
    for (; table[place] != EMPTY; place = (place + 1) & mask)
    {
        uint64_t difference = 0;
        for (size_t word = 0; word < Words; ++word)
        {
            difference |= keys[table[place] * Words + word] ^ key[word];
        }
        if (difference == 0)
        {
            return table[place];
        }
    }
    table[place] = keys.size() / Words;
    for (uint64_t word : key)
    {
        keys.push_back(word);
    }
    return table[place];
}

} // namespace

Automaton::Automaton(const ConflictGraph& graph, Layout layout, size_t mostBytes)
    : m_layout(std::move(layout)),
      m_mostBytes(mostBytes),
      m_layers(graph.LinkCount())
{
    if (Compile(graph))
    {
        m_layers[0].keys.assign(m_words, 0);
    }
    else
    {
        m_status = Status::TOO_LARGE;
    }
}

/// Returns for each rank how many steps an active cell has to be remembered.
std::vector<int64_t>
Automaton::CompileRules(const ConflictGraph& graph)
{
    std::vector<int64_t> memory(m_layers.size());
    for (std::vector<Cell> cells : graph.Hyperedges())
    {
        std::sort(cells.begin(), cells.end(), [&](const Cell& a, const Cell& b) {
            return m_layout.PlaceOf(a) < m_layout.PlaceOf(b);
        });
        const Cell& trigger = cells[cells.size() - 2];
        Rule rule{{}, m_layout.PlaceOf(cells.back()) - m_layout.PlaceOf(trigger)};
        for (size_t index = 0; index + 2 < cells.size(); ++index)
        {
            rule.needs.push_back(m_layout.PlaceOf(trigger) - m_layout.PlaceOf(cells[index]));
            int64_t& steps = memory[m_layout.rank[cells[index].link]];
            steps = std::max(steps, rule.needs.back());
        }
        m_layers[m_layout.rank[trigger.link]].rules.push_back(std::move(rule));
    }
    return memory;
}

bool
Automaton::Compile(const ConflictGraph& graph)
{
    const std::vector<int64_t> memory = CompileRules(graph);
    m_cursor = *std::max_element(memory.begin(), memory.end());
    int64_t ahead = 0;
    for (uint32_t link = 0; link < graph.LinkCount(); ++link)
    {
        for (const CellRange& range : graph.Neighbours(link))
        {
            ahead =
                std::max(ahead,
                         m_layout.PlaceOf({range.link, range.last}) - m_layout.PlaceOf({link, 0}));
        }
        for (const Rule& rule : m_layers[link].rules)
        {
            ahead = std::max(ahead, rule.forbids);
        }
    }
    const size_t bits = m_cursor + ahead + 1;
    if (bits > MAX_WINDOW_BITS)
    {
        return false;
    }
    while (m_words * 64 < bits)
    {
        m_words += m_words < 4 ? 1 : m_words;
    }
    for (uint32_t link = 0; link < graph.LinkCount(); ++link)
    {
        const size_t rank = m_layout.rank[link];
        StateLayer& layer = m_layers[rank];
        layer.sets.assign(m_words, 0);
        layer.keeps.assign(m_words, 0);
        SetBit(layer.sets.data(), m_cursor);
        for (const CellRange& range : graph.Neighbours(link))
        {
            for (int32_t offset = range.first; offset <= range.last; ++offset)
            {
                if (const int64_t distance =
                        m_layout.PlaceOf({range.link, offset}) - m_layout.PlaceOf({link, 0});
                    distance > 0)
                {
                    SetBit(layer.sets.data(), m_cursor + distance);
                }
            }
        }
        for (size_t bit = 0; bit < bits; ++bit)
        {
            const size_t age = m_cursor - bit;
            if (bit > m_cursor || static_cast<int64_t>(age) <
                                      memory[(rank + age * (memory.size() - 1)) % memory.size()])
            {
                SetBit(layer.keeps.data(), bit);
            }
        }
    }
    return true;
}

template <size_t Words>
void
Automaton::Reserve(StateLayer& layer, size_t more)
{
    const size_t count = layer.keys.size() / Words;
    if ((count + more) * 2 <= layer.table.size())
    {
        return;
    }
    size_t size = 8;
    while (size < (count + more) * 2)
    {
        size *= 2;
    }
    // A table that is half full brings, per entry, half a key, successors and their evaluation.
    constexpr size_t BYTES_PER_ENTRY =
        sizeof(uint32_t) + (sizeof(Key<Words>) + sizeof(Successors) + 2) / 2;
    m_bytes += (size - layer.table.size()) * BYTES_PER_ENTRY;
    // Moving one layer, and evaluating it, need room as well.
    if (m_bytes + size * 32 > m_mostBytes)
    {
        m_status = Status::TOO_LARGE;
        return;
    }
    layer.keys.reserve(size / 2 * Words);
    layer.successors.reserve(size / 2);
    layer.table.assign(size, EMPTY);
    for (uint32_t state = 0; state < count; ++state)
    {
        size_t place = Hash<Words>(&layer.keys[state * Words]) & (size - 1);
        while (layer.table[place] != EMPTY)
        {
            place = (place + 1) & (size - 1);
        }
        layer.table[place] = state;
    }
}

template <size_t Words>
void
Automaton::Expand(StateLayer& from, StateLayer& to, size_t count)
{
    std::array<Key<Words>, 2 * BATCH> next;
    std::array<uint32_t, 2 * BATCH> hashes;
    std::array<bool, BATCH> usable;
    size_t size = 0;
    const auto queue = [&](const Key<Words>& key) {
        next[size] = Advanced(key, from.keeps.data());
        hashes[size] = Hash<Words>(next[size].data());
        __builtin_prefetch(&to.table[hashes[size++] & (to.table.size() - 1)]);
    };
    for (size_t index = 0; index < count; ++index)
    {
        Key<Words> key;
        std::copy_n(&from.keys[(from.successors.size() + index) * Words], Words, key.begin());
        usable[index] = !TestBit(key.data(), m_cursor);
        key[m_cursor / 64] &= ~(uint64_t{1} << (m_cursor % 64));
        queue(key);
        if (!usable[index])
        {
            continue;
        }
        for (const Rule& rule : from.rules)
        {
            if (std::all_of(rule.needs.begin(), rule.needs.end(), [&](int64_t age) {
                    return TestBit(key.data(), m_cursor - age);
                }))
            {
                SetBit(key.data(), m_cursor + rule.forbids);
            }
        }
        for (size_t word = 0; word < Words; ++word)
        {
            key[word] |= from.sets[word];
        }
        queue(key);
    }
    const size_t before = to.keys.size();
    size = 0;
    const auto take = [&] {
        ++size;
        return FindOrAdd(to.keys, to.table, next[size - 1], hashes[size - 1]);
    };
    for (size_t index = 0; index < count; ++index)
    {
        const uint32_t idle = take();
        from.successors.push_back({idle, usable[index] ? take() : FORBIDDEN});
    }
    m_states += (to.keys.size() - before) / Words;
    m_expanded += count;
}

template <size_t Words>
void
Automaton::Explore(Budget& budget)
{
    while (m_expanded < m_states)
    {
        StateLayer& from = m_layers[m_rank];
        const size_t nextRank = (m_rank + 1) % m_layers.size();
        const size_t count = std::min(BATCH, from.keys.size() / Words - from.successors.size());
        if (count == 0)
        {
            m_rank = nextRank;
            continue;
        }
        Reserve<Words>(m_layers[nextRank], 2 * count);
        if (m_status == Status::TOO_LARGE)
        {
            return;
        }
        Expand<Words>(from, m_layers[nextRank], count);
        if (!budget.Spend(static_cast<int64_t>(count * (20 + 5 * Words + 2 * from.rules.size()))))
        {
            return;
        }
    }
    m_status = Status::COMPLETE;
    for (StateLayer& layer : m_layers)
    {
        layer.keys = std::vector<uint64_t>();
        layer.table = std::vector<uint32_t>();
    }
}

Automaton::Status
Automaton::Grow(Budget& budget)
{
    if (m_status == Status::GROWING)
    {
        switch (m_words)
        {
        case 1:
            Explore<1>(budget);
            break;
        case 2:
            Explore<2>(budget);
            break;
        case 3:
            Explore<3>(budget);
            break;
        case 4:
            Explore<4>(budget);
            break;
        case 8:
            Explore<8>(budget);
            break;
        default:
            Explore<MAX_WINDOW_BITS / 64>(budget);
        }
    }
    if (m_status == Status::TOO_LARGE)
    {
        m_layers = std::vector<StateLayer>();
    }
    return m_status;
}

} // namespace ns3::delaysched
