// SPDX-License-Identifier: GPL-2.0-only

#include "core/random.h"
#include "io/read/numbers.h"
#include "io/read/scenario-keys.h"

namespace ns3::delaysched
{

namespace
{

/// A short frame of a typical acoustic modem.
constexpr std::chrono::milliseconds SITE_PACKET{200};
/// Keeps the positions independent of all else that is drawn from the same seed.
constexpr uint64_t SITE_STREAM = 0x73697465'00000000;

/// A source such as "field:8,1500". It has no keys if it names no site.
struct SiteName
{
    std::string source;
    std::string kind = source.substr(0, source.find(':') + 1);

    /// Its keys, and how to write it.
    std::pair<Strings, std::string> Form() const
    {
        static const std::map<std::string, std::pair<Strings, std::string>> forms{
            {"line:",
             {{"hops", "reach"}, "a line as line:L,K with whole numbers, such as line:4,2"}},
            {"field:",
             {{"nodes", "side"},
              "a field as field:N,SIDE with a whole number of nodes and a side in metres, such as "
              "field:8,1500"}},
            {"star:",
             {{"nodes", "radius"},
              "a star as star:N,RADIUS with a whole number of sensors and a radius in metres, such "
              "as star:8,1000"}},
            {"grid:",
             {{"rows", "columns", "spacing"},
              "a grid as grid:ROWS,COLUMNS,SPACING with whole numbers and a spacing in metres, "
              "such as grid:3,4,500"}}};
        return forms.count(kind) > 0 ? forms.at(kind) : std::pair<Strings, std::string>();
    }

    Strings Numbers() const
    {
        const std::vector<CsvRow> rows = SplitCsv(source.substr(kind.size()), ',');
        REFUSE_IF(rows.size() != 1 || rows[0].fields.size() != Form().first.size(),
                  "write " + Form().second);
        return rows[0].fields;
    }

    uint32_t Count(size_t index) const
    {
        const std::string digits = Numbers()[index];
        REFUSE_IF(!MadeOf(digits, DIGITS), Form().first[index] + ": write " + Form().second);
        if (digits.size() > 9)
        {
            throw LimitError("too many nodes: the limit is " + std::to_string(MAX_NODES));
        }
        return std::stoul(digits);
    }
};

enum class Shape
{
    SQUARE,
    DISC
};

/// Uniform in the square of this side, or in the disc of this radius.
Position
DrawnPlace(Random& random, double metres, Shape shape)
{
    const auto fraction = [&] { return static_cast<double>(random.Next() >> 11) * 0x1p-53; };
    if (shape == Shape::SQUARE)
    {
        const double x = fraction();
        const double y = fraction();
        return {x * metres, y * metres};
    }
    // By rejection, since sines differ between libraries.
    while (true)
    {
        const double x = 2 * fraction() - 1;
        const double y = 2 * fraction() - 1;
        if (x * x + y * y <= 1)
        {
            return {x * metres, y * metres};
        }
    }
}

} // namespace

std::optional<Deployment>
GeneratedSite(const std::string& source, uint64_t seed)
{
    const SiteName name{source};
    const auto [keys, usage] = name.Form();
    if (keys.empty())
    {
        return std::nullopt;
    }
    if (name.kind == "line:")
    {
        return LineDeployment(name.Count(0), name.Count(1));
    }
    const auto [digits, unit] = WithoutUnit(name.Numbers().back(), Quantity::LENGTH);
    const double metres = ReadNumber(digits, ".").value_or(0) * unit.value_or(1);
    REFUSE_IF(metres <= 0, keys.back() + ": must be above 0; write " + usage);
    const bool grid = name.kind == "grid:";
    const bool star = name.kind == "star:";
    const uint32_t columns = grid ? name.Count(1) : 1;
    const uint64_t numbered = uint64_t{name.Count(0)} * columns;
    RequireAtMost(numbered + (star ? 1 : 0), MAX_NODES, "nodes");
    Deployment site;
    site.packet = SITE_PACKET;
    if (star)
    {
        site.nodes.emplace_back("sink");
        site.positions.emplace_back();
    }
    Random random(seed ^ SITE_STREAM);
    for (uint32_t node = 0; node < numbered; ++node)
    {
        const uint32_t row = node / columns;
        site.nodes.push_back(std::to_string(node + 1));
        site.positions.push_back(
            grid ? Position{(node % columns) * metres, row * metres}
                 : DrawnPlace(random, metres, star ? Shape::DISC : Shape::SQUARE));
        if (star)
        {
            site.links.push_back({node + 1, 0});
        }
    }
    return site;
}

bool
IsDrawnFromSeed(const std::string& source)
{
    return IsOneOf(SiteName{source}.kind, "field:|star:");
}

bool
SetSiteKey(std::string& source, const std::string& key, const std::string& value)
{
    const SiteName name{source};
    const Strings keys = name.Form().first;
    if (any_of_equal(keys, key))
    {
        Strings numbers = At(source, [&] { return name.Numbers(); });
        numbers[IndexAmong(keys, key)] = value;
        source = name.kind + Replaced(Listed(numbers), {{", ", ","}});
    }
    return any_of_equal(keys, key);
}

} // namespace ns3::delaysched
