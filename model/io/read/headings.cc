// SPDX-License-Identifier: GPL-2.0-only

// One run of a heading's words names the role; the rest give the unit, the part of an angle, and
// whose coordinate it is.

#include "io/read/headings.h"

#include <algorithm>
#include <optional>
#include <set>

namespace ns3::delaysched
{

namespace
{

bool
IsHeadingOf(const std::string& key, const std::string& word)
{
    const Wording& headings = RoleNamed(key).headings;
    return std::find(headings.begin(), headings.end(), word) != headings.end();
}

/// What the words around a role's say.
struct Remarks
{
    std::set<Qualifier> qualifiers;
    std::set<std::string> words;
    std::string angleLetters;
    bool unknownAfter = false; ///< outside brackets; it may be a unit

    bool Has(Qualifier qualifier) const
    {
        return qualifiers.count(qualifier) > 0;
    }

    bool HasLetter(const char* letters) const
    {
        return angleLetters.find_first_of(letters) != std::string::npos;
    }
};

/// Also sets the column's unit.
Remarks
RemarksOn(const Surroundings& around, SheetColumn& column)
{
    const std::map<std::string, double>& units = UnitsOf(column.quantity);
    const bool angle = column.quantity == Quantity::ANGLE || column.quantity == Quantity::TEXT;
    Remarks remarks;
    for (const Phrase* side : {&around.before, &around.after})
    {
        for (const auto& [word, bracketed] : *side)
        {
            remarks.words.insert(word);
            const char letter = angle ? AngleLetterOf(word) : '\0';
            const bool isUnit = units.count(word) > 0;
            if (isUnit && !column.hasUnit)
            {
                column.factor = units.at(word);
            }
            column.hasUnit = column.hasUnit || isUnit || letter != 0;
            remarks.angleLetters.append(letter != 0 ? 1 : 0, letter);
            // A last "in" stands for inches.
            const bool inches = word == "in" && &word == &side->back().text && !angle;
            // "depth_of_unit" and "source_depth" are a device's; "depth_unit" and "source_of_depth"
            // are not.
            const bool ofDevice =
                (word == "unit" || word == "source") && column.role == "depth" && !bracketed &&
                (side == &around.before) !=
                    std::any_of(side->begin(), side->end(), [](const HeadingWord& each) {
                        return each.text == "of";
                    });
            const Qualifier qualifier =
                inches ? Qualifier::UNKNOWN
                       : (ofDevice ? Qualifier::INSTRUMENT : QualifierOf(word));
            // As in "x (east)" and "depth_z"
            const bool echo =
                !angle && (IsHeadingOf("x", word) || IsHeadingOf("y", word) ||
                           IsHeadingOf("z", word) || word == "down" || word == "depth");
            if (isUnit || letter != 0 || (echo && qualifier == Qualifier::UNKNOWN) ||
                (bracketed && std::isdigit(static_cast<unsigned char>(word[0])) != 0))
            {
                continue;
            }
            remarks.qualifiers.insert(qualifier);
            column.owner.insert(column.owner.end(), qualifier == Qualifier::FILLER ? 0 : 1, word);
            if (qualifier == Qualifier::UNKNOWN)
            {
                column.prefix.push_back(word);
                column.unknownUnit = column.unknownUnit || bracketed;
                remarks.unknownAfter = remarks.unknownAfter ||
                                       (side == &around.after && !bracketed &&
                                        std::isdigit(static_cast<unsigned char>(word[0])) == 0);
            }
        }
    }
    column.unknownUnit = column.unknownUnit && !column.hasUnit && !units.empty();
    return remarks;
}

/// Turns a latitude or longitude into one of its parts, or notes its form and hemisphere.
void
ReadAngleRemarks(const Remarks& remarks, bool hasMinutes, SheetColumn& column)
{
    const bool bothWays = (remarks.HasLetter("N") && remarks.HasLetter("sS")) ||
                          (remarks.HasLetter("E") && remarks.HasLetter("W"));
    column.sexagesimal =
        remarks.HasLetter("+") || (remarks.HasLetter("d") && remarks.HasLetter("m"));
    const bool whole = column.sexagesimal || remarks.HasLetter("d");
    if (column.claim != Claim::GIVEN && !whole)
    {
        if (remarks.Has(Qualifier::HEMISPHERE))
        {
            column.role += "_hemisphere";
            column.quantity = Quantity::TEXT;
            return;
        }
        if (remarks.HasLetter("m\"") || (remarks.angleLetters == "s" && hasMinutes))
        {
            column.role += remarks.HasLetter("m") ? "_minutes" : "_seconds";
            return;
        }
    }
    if (!bothWays && remarks.HasLetter(column.sexagesimal ? "SW" : "sSW"))
    {
        column.factor = -column.factor;
    }
}

Claim
HorizontalClaim(const Remarks& remarks, const SheetColumn& column)
{
    if (column.quantity == Quantity::LENGTH && remarks.unknownAfter && !column.hasUnit)
    {
        return Claim::DOUBTFUL;
    }
    if (remarks.Has(Qualifier::UNKNOWN) || remarks.Has(Qualifier::WATER) ||
        remarks.Has(Qualifier::EXTREME) || remarks.Has(Qualifier::HEMISPHERE))
    {
        return Claim::PREFIXED;
    }
    return remarks.qualifiers.empty() ? Claim::PLAIN : Claim::QUALIFIED;
}

/// May change the role: "z (down)" is a depth, and "height above seabed" no height.
Claim
VerticalClaim(const Remarks& remarks, const std::string& word, SheetColumn& column)
{
    const auto says = [&](const char* remark) { return remarks.words.count(remark) > 0; };
    const bool ofWater = remarks.Has(Qualifier::WATER) || QualifierOf(word) == Qualifier::WATER;
    if (column.role == "z" && (says("down") || says("below")))
    {
        column.role = "depth";
    }
    if (column.role == "z" && ofWater && (says("above") || says("off") || says("from")))
    {
        column.role = "above_bottom";
        return Claim::PLAIN;
    }
    if (remarks.Has(Qualifier::EXTREME) || remarks.Has(Qualifier::HEMISPHERE) ||
        (remarks.unknownAfter && !column.hasUnit) ||
        (ofWater && (says("below") || says("above") || says("from")) && !says("surface") &&
         !says("level")))
    {
        return Claim::DOUBTFUL;
    }
    if (ofWater)
    {
        return Claim::WATER;
    }
    if (remarks.Has(Qualifier::INSTRUMENT))
    {
        // An antenna's height or a vehicle's altitude need not be counted from the surface.
        return column.role == "z" && (word == "height" || word.rfind("alt", 0) == 0)
                   ? Claim::QUALIFIED
                   : Claim::INSTRUMENT;
    }
    if (remarks.Has(Qualifier::UNKNOWN))
    {
        return Claim::PREFIXED;
    }
    return remarks.Has(Qualifier::FILLER) ? Claim::QUALIFIED : Claim::PLAIN;
}

class HeadingReader
{
  public:
    HeadingReader(SheetKind sheet, const std::vector<SheetColumn>& earlier)
        : m_sheet(sheet),
          m_earlier(earlier)
    {
    }

    /// `blank` has the index and the heading.
    SheetColumn Read(const Phrase& phrase, const SheetColumn& blank) const
    {
        for (const bool hinted : {false, true})
        {
            for (const ColumnRole& role : ColumnRoles())
            {
                if (auto column =
                        role.sheet == m_sheet ? As(role, hinted, phrase, blank) : std::nullopt)
                {
                    return *column;
                }
            }
            if (auto column = hinted ? std::nullopt : AsPartOfPrevious(phrase, blank))
            {
                return *column;
            }
        }
        return blank;
    }

  private:
    bool HasMinutes(const std::string& role) const
    {
        return std::any_of(m_earlier.begin(), m_earlier.end(), [&](const SheetColumn& column) {
            return column.role == role + "_minutes";
        });
    }

    std::optional<SheetColumn> As(const ColumnRole& role,
                                  bool hinted,
                                  const Phrase& phrase,
                                  SheetColumn column) const
    {
        const Wording& list = hinted ? role.hints : role.headings;
        const std::optional<Surroundings> around = Around(phrase, list);
        if (!around)
        {
            return std::nullopt;
        }
        column.role = role.key;
        column.quantity = role.quantity;
        column.order = around->order;
        const Remarks remarks = RemarksOn(*around, column);
        const auto isUnit = [&](const HeadingWord& word) {
            return word.bracketed || (word.text == "in" && column.hasUnit) ||
                   UnitsOf(role.quantity).count(word.text) > 0;
        };
        const bool alone = around->before.empty() &&
                           std::all_of(around->after.begin(), around->after.end(), isUnit);
        if (!role.inPhrases || (hinted && list[around->order].size() <= DISTINCTIVE_LENGTH))
        {
            column.claim = hinted ? Claim::DOUBTFUL : Claim::PLAIN;
            return alone ? std::optional(column) : std::nullopt;
        }
        if (remarks.Has(Qualifier::OTHER))
        {
            return std::nullopt;
        }
        const bool horizontal = role.key == "x" || role.key == "y";
        if (role.quantity == Quantity::ANGLE)
        {
            const char* other = role.key == "latitude" ? "longitude" : "latitude";
            if (Around(phrase, RoleNamed(other).headings))
            {
                return std::nullopt;
            }
            column.claim = HorizontalClaim(remarks, column);
            ReadAngleRemarks(remarks, HasMinutes(role.key), column);
        }
        else if (horizontal &&
                 std::any_of(remarks.words.begin(), remarks.words.end(), [](auto& word) {
                     return UnitsOf(Quantity::ANGLE).count(word) > 0;
                 }))
        {
            // "X (degrees)"
            return As(RoleNamed(role.key == "x" ? "longitude" : "latitude"),
                      false,
                      Substituted(*around, role.key == "x" ? "longitude" : "latitude"),
                      {column.index, column.heading});
        }
        else if (hinted)
        {
            column.claim = Claim::DOUBTFUL;
        }
        else
        {
            column.claim = horizontal ? HorizontalClaim(remarks, column)
                                      : VerticalClaim(remarks, list[around->order], column);
        }
        return column;
    }

    static Phrase Substituted(const Surroundings& around, const std::string& word)
    {
        Phrase phrase = around.before;
        phrase.push_back({word, false});
        phrase.insert(phrase.end(), around.after.begin(), around.after.end());
        return phrase;
    }

    /// A bare "Min" or "Sec" belongs to the angle on its left.
    std::optional<SheetColumn> AsPartOfPrevious(const Phrase& phrase, SheetColumn column) const
    {
        if (m_earlier.empty() || m_earlier.back().quantity != Quantity::ANGLE || phrase.empty())
        {
            return std::nullopt;
        }
        const std::string angle = m_earlier.back().role.substr(0, m_earlier.back().role.find('_'));
        column.role = angle;
        column.quantity = Quantity::ANGLE;
        const Remarks remarks = RemarksOn({phrase, {}, 0}, column);
        ReadAngleRemarks(remarks, HasMinutes(angle), column);
        column.claim = Claim::DOUBTFUL;
        return column.quantity == Quantity::ANGLE && column.role != angle &&
                       remarks.qualifiers.size() == remarks.qualifiers.count(Qualifier::FILLER)
                   ? std::optional(column)
                   : std::nullopt;
    }

    SheetKind m_sheet;
    const std::vector<SheetColumn>& m_earlier;
};

} // namespace

SheetColumn
ReadHeading(const std::string& heading, SheetKind sheet, const std::vector<SheetColumn>& earlier)
{
    return HeadingReader(sheet, earlier).Read(PhraseOf(heading), {earlier.size(), heading});
}

SheetColumn
GivenColumn(const SheetColumn& column, const ColumnRole& role, const Phrase& words)
{
    SheetColumn given{column.index, column.heading, role.key, role.quantity, Claim::GIVEN};
    // A first letter, such as the S of "S (deg)", names the column and no unit.
    const bool lettered = !words.empty() && words[0].text.size() == 1;
    const Remarks remarks =
        RemarksOn({{}, {words.begin() + (lettered ? 1 : 0), words.end()}, 0}, given);
    if (role.key == "latitude" || role.key == "longitude")
    {
        ReadAngleRemarks(remarks, false, given);
    }
    return given;
}

} // namespace ns3::delaysched
