// SPDX-License-Identifier: GPL-2.0-only

#include "io/read/arrivals-file.h"

#include "io/read/numbers.h"
#include "io/read/size-limits.h"
#include "io/read/value-range.h"

#include <array>
#include <limits>
#include <sstream>

namespace ns3::delaysched
{

namespace
{

/// The part of a point's energy whose arrivals count. The rest is a long tail of faint ones.
constexpr double ENERGY_KEPT = 0.95;
/// Amplitude, phase, delay, imaginary delay, two angles, and two counts of bounces.
constexpr size_t NUMBERS_PER_ARRIVAL = 8;

/// Bytes that are looked at for the older header and the depths of its sources.
constexpr size_t LONGEST_OLD_HEADER = 20000;

/// Steps through the words of a text. Fortran breaks its lines anywhere, so they do not matter.
class ArrivalWords
{
  public:
    explicit ArrivalWords(std::string_view text)
        : m_text(text)
    {
        m_stream.imbue(std::locale::classic());
    }

    size_t Offset() const
    {
        return m_end;
    }

    void GoTo(size_t offset)
    {
        m_start = m_end = offset;
    }

    /// Empty at the end.
    std::string_view Next()
    {
        m_start = std::min(m_text.size(), m_text.find_first_not_of(" \t\n", m_end));
        m_end = std::min(m_text.size(), m_text.find_first_of(" \t\n", m_start));
        return m_text.substr(m_start, m_end - m_start);
    }

    /// The last word's line, to begin a message.
    std::string Where() const
    {
        return "line " +
               std::to_string(1 + std::count(m_text.begin(), m_text.begin() + m_start, '\n')) +
               ": ";
    }

    double Number(const char* what)
    {
        const std::string word(Next().substr(0, LONGEST_NUMBER));
        REFUSE_IF(word.empty(),
                  Where() + "the arrivals end where " + what +
                      " should stand; is the file cut off?");
        m_stream.clear();
        m_stream.str(Replaced(word, {{"D", "E"}}));
        double value = 0;
        m_stream >> value;
        REFUSE_IF(m_stream.fail() || !m_stream.eof(),
                  Where() + "'" + word + "' stands where " + what + " should");
        return value;
    }

    size_t Count(const char* what)
    {
        const double count = Number(what);
        REFUSE_IF(count < 0 || count != std::floor(count),
                  Where() + Figures(count) + " stands where " + what +
                      " should; each arrival needs " + std::to_string(NUMBERS_PER_ARRIVAL) +
                      " numbers");
        // The text ends long before a larger one is reached.
        return static_cast<size_t>(std::min<double>(count, MAX_TABLE_CELLS));
    }

  private:
    std::string_view m_text;
    size_t m_start = 0;
    size_t m_end = 0;
    std::istringstream m_stream;
};

std::string
DimensionsIn(std::string_view word)
{
    return word.size() > 4 ? "" : Replaced(std::string(word), {{"'", ""}, {"\"", ""}});
}

std::vector<double>
ReadAxis(ArrivalWords& words, size_t count, const char* what)
{
    REFUSE_IF(count == 0, words.Where() + "the grid needs " + what);
    std::vector<double> axis;
    while (axis.size() < count)
    {
        axis.push_back(words.Number(what));
    }
    return axis;
}

ArrivalGrid
ReadArrivalsHeader(ArrivalWords& words)
{
    const std::string dimensions = DimensionsIn(words.Next());
    REFUSE_IF(
        dimensions == "3D",
        "holds the three-dimensional arrivals of Bellhop3D; only two-dimensional ones can be read");
    const bool countsFirst = dimensions != "2D";
    if (countsFirst)
    {
        words.GoTo(0);
    }
    ArrivalGrid grid;
    grid.frequencyHz = words.Number("the frequency");
    REFUSE_IF(grid.frequencyHz <= 0, words.Where() + "the frequency must be positive");
    // The older header has all three counts first, and the newer one each before its list.
    std::array<size_t, 3> counts{};
    if (countsFirst)
    {
        std::generate(counts.begin(), counts.end(), [&] { return words.Count("a count"); });
    }
    const auto axis = [&](size_t index, const char* what) {
        return ReadAxis(words, countsFirst ? counts[index] : words.Count("a count"), what);
    };
    grid.sourceDepths = axis(0, "a source's depth");
    grid.receiverDepths = axis(1, "a receiver's depth");
    grid.ranges = axis(2, "a range");
    return grid;
}

/// Whether the rest has a block per range, and not per depth and range. The header does not tell.
bool
IsIrregular(ArrivalWords& words, const ArrivalGrid& grid)
{
    if (grid.ranges.size() == 1 || grid.ranges.size() != grid.receiverDepths.size())
    {
        return false;
    }
    for (size_t source = 0; source < grid.sourceDepths.size(); ++source)
    {
        words.Next();
        for (size_t block = 0; block < grid.ranges.size(); ++block)
        {
            const std::string count(words.Next());
            if (!MadeOf(count, DIGITS) || count.size() > std::numeric_limits<int>::digits10)
            {
                return false;
            }
            for (size_t left = std::stoul(count) * NUMBERS_PER_ARRIVAL; left > 0; --left)
            {
                if (words.Next().empty())
                {
                    return false;
                }
            }
        }
    }
    return words.Next().empty();
}

struct Ray
{
    double energy;
    double delay;
};

Ray
ReadRay(ArrivalWords& words, ArrivalGrid& grid)
{
    const double amplitude = words.Number("an amplitude");
    words.Number("a phase");
    const double delay = words.Number("a delay");
    REFUSE_IF(delay < 0 || delay > MAX_SECONDS,
              words.Where() + "a delay lies from 0 to " + std::to_string(MAX_SECONDS) + " s");
    // Bellhop leaves what the water absorbs out of the amplitude, and writes it as this.
    const double imaginary = words.Number("an imaginary delay");
    grid.hasAbsorption |= imaginary != 0;
    words.Number("an angle");
    words.Number("an angle");
    words.Count("a count of bounces");
    words.Count("a count of bounces");
    const double left = amplitude * std::exp(-2 * M_PI * std::abs(grid.frequencyHz * imaginary));
    REFUSE_IF(!std::isfinite(left * left * MAX_TABLE_CELLS),
              words.Where() + "the amplitude is too large");
    return {left * left, delay};
}

std::optional<Echoes>
EchoesOf(std::vector<Ray> rays)
{
    // Of two that are as strong, the earlier counts first.
    std::sort(rays.begin(), rays.end(), [](const Ray& a, const Ray& b) {
        return std::tie(b.energy, a.delay) < std::tie(a.energy, b.delay);
    });
    double total = 0;
    for (const Ray& ray : rays)
    {
        total += ray.energy;
    }
    if (total == 0)
    {
        return std::nullopt;
    }
    double kept = 0;
    ValueRange delays;
    for (const Ray& ray : rays)
    {
        kept += ray.energy;
        delays.Take(ray.delay);
        if (kept >= ENERGY_KEPT * total)
        {
            break;
        }
    }
    return Echoes{delays.least, delays.most - delays.least, 10 * std::log10(kept)};
}

} // namespace

bool
IsArrivalsFile(const InputFile& file)
{
    ArrivalWords words(file.text);
    const std::string first(words.Next().substr(0, LONGEST_NUMBER));
    const bool hasExtension = Lowered(std::filesystem::path(file.path).extension()) == ".arr";
    if (IsOneOf(DimensionsIn(first), "2D|3D"))
    {
        // A table's title or first name may be 2D too.
        return hasExtension ||
               ReadNumber(std::string(words.Next().substr(0, LONGEST_NUMBER + 1)), ".");
    }
    // The older header is a frequency with decimals and three counts. A line of depths follows.
    const std::vector<CsvRow> top = SplitCsv(file.text.substr(0, LONGEST_OLD_HEADER), ' ', 2);
    if (top.size() < 2 || top[0].fields.size() != 4 || !ReadNumber(first, "."))
    {
        return false;
    }
    const Strings& header = top[0].fields;
    return MadeOf(header[1] + header[2] + header[3], DIGITS) &&
           (hasExtension ||
            (HasAnyOf(first, ".") && std::to_string(top[1].fields.size()) == header[1]));
}

ArrivalGrid
ReadArrivalGrid(const std::string& text)
{
    RequireFewCells(text);
    ArrivalWords words(text);
    ArrivalGrid grid = ReadArrivalsHeader(words);
    const size_t body = words.Offset();
    REFUSE_IF(
        IsIrregular(words, grid),
        "holds Bellhop's arrivals on an irregular grid, which pairs each depth with one range; "
        "only a rectangular grid can be read, so run Bellhop without the I in its run type");
    words.GoTo(body);
    const size_t blocks = grid.receiverDepths.size() * grid.ranges.size();
    for (size_t source = 0; source < grid.sourceDepths.size(); ++source)
    {
        words.Count("a source's largest count of arrivals");
        for (size_t block = 0; block < blocks; ++block)
        {
            const size_t count = words.Count("a count of arrivals");
            std::vector<Ray> rays;
            while (rays.size() < count)
            {
                rays.push_back(ReadRay(words, grid));
            }
            grid.points.push_back(EchoesOf(std::move(rays)));
        }
    }
    const bool ends = words.Next().empty();
    REFUSE_IF(!ends, words.Where() + "more follows than the header's grid has room for");
    return grid;
}

} // namespace ns3::delaysched
