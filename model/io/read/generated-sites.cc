// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/generated-sites.h"

#include "core/random.h"
#include "core/stated-limits.h"
#include "io/read/sheet.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// A short frame of a typical acoustic modem.
constexpr std::chrono::milliseconds SITE_PACKET{200};
/// Keeps the positions independent of all else that is drawn from the same seed.
constexpr uint64_t SITE_STREAM = 0x73697465'00000000;

struct SiteForm
{
    std::vector<std::string> keys;
    std::string usage;
};

const SiteForm*
SiteFormOf(const std::string& source)
{
    static const std::map<std::string, SiteForm> forms{
        {"line:", {{"hops", "reach"}, "a line as line:L,K with whole numbers, such as line:4,2"}},
        {"field:",
         {{"nodes", "side"},
          "a field as field:N,SIDE with a whole number of nodes and a side in metres, such as "
          "field:8,1500"}},
        {"star:",
         {{"nodes", "radius"},
          "a star as star:N,RADIUS with a whole number of sensors and a radius in metres, such as "
          "star:8,1000"}},
        {"grid:",
         {{"rows", "columns", "spacing"},
          "a grid as grid:ROWS,COLUMNS,SPACING with whole numbers and a spacing in metres, such as "
          "grid:3,4,500"}}};
    const auto found = forms.find(source.substr(0, source.find(':') + 1));
    return found == forms.end() ? nullptr : &found->second;
}

std::vector<std::string>
NumbersOf(const std::string& source, const SiteForm& form)
{
    const std::vector<CsvRow> rows = SplitCsv(source.substr(source.find(':') + 1), ',');
    if (rows.size() != 1 || rows[0].fields.size() != form.keys.size())
    {
        throw InputError("write " + form.usage);
    }
    return rows[0].fields;
}

/// From 0 up to 1.
double
UniformFraction(Random& random)
{
    return static_cast<double>(random.Next() >> 11) * 0x1p-53;
}

/// By rejection, since sines differ between libraries.
Position
InDisc(Random& random, double radius)
{
    const double x = 2 * UniformFraction(random) - 1;
    const double y = 2 * UniformFraction(random) - 1;
    return x * x + y * y <= 1 ? Position{x * radius, y * radius, 0} : InDisc(random, radius);
}

} // namespace

std::optional<Deployment>
GeneratedSite(const std::string& source, uint64_t seed)
{
    const SiteForm* form = SiteFormOf(source);
    if (form == nullptr)
    {
        return std::nullopt;
    }
    const std::vector<std::string> numbers = NumbersOf(source, *form);
    const auto count = [&](size_t index) -> uint32_t {
        const std::string& digits = numbers[index];
        if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
        {
            throw InputError(form->keys[index] + ": write " + form->usage);
        }
        if (digits.size() > 9)
        {
            throw LimitError("too many nodes: the limit is " + std::to_string(MAX_NODES));
        }
        return std::stoul(digits);
    };
    const std::string kind = source.substr(0, source.find(':'));
    if (kind == "line")
    {
        return LineDeployment(count(0), count(1));
    }
    const auto [digits, unit] = WithoutUnit(numbers.back(), Quantity::LENGTH);
    const double metres = ReadNumber(digits, '.').value_or(0) * unit.value_or(1);
    if (metres <= 0)
    {
        throw InputError(form->keys.back() + ": must be above 0; write " + form->usage);
    }
    const uint32_t columns = kind == "grid" ? count(1) : 1;
    const uint64_t numbered = uint64_t{count(0)} * columns;
    RequireAtMost(numbered + (kind == "star" ? 1 : 0), MAX_NODES, "nodes");
    Deployment site;
    site.packet = SITE_PACKET;
    if (kind == "star")
    {
        site.nodes.emplace_back("sink");
        site.positions.emplace_back();
    }
    Random random(seed ^ SITE_STREAM);
    for (uint32_t node = 0; node < numbered; ++node)
    {
        site.nodes.push_back(std::to_string(node + 1));
        if (kind == "star")
        {
            site.positions.push_back(InDisc(random, metres));
            site.links.push_back({node + 1, 0});
            continue;
        }
        const uint32_t row = node / columns;
        site.positions.push_back(
            kind == "grid"
                ? Position{(node % columns) * metres, row * metres, 0}
                : Position{UniformFraction(random) * metres, UniformFraction(random) * metres, 0});
    }
    return site;
}

bool
IsDrawnFromSeed(const std::string& source)
{
    return source.rfind("field:", 0) == 0 || source.rfind("star:", 0) == 0;
}

std::optional<std::string>
WithSiteKey(const std::string& source, const std::string& key, const std::string& value)
{
    const SiteForm* form = SiteFormOf(source);
    if (form == nullptr || std::count(form->keys.begin(), form->keys.end(), key) == 0)
    {
        return std::nullopt;
    }
    std::vector<std::string> numbers = At(source, [&] { return NumbersOf(source, *form); });
    numbers[std::find(form->keys.begin(), form->keys.end(), key) - form->keys.begin()] = value;
    return source.substr(0, source.find(':') + 1) + Replaced(Listed(numbers), {{", ", ","}});
}

} // namespace ns3::delaysched
