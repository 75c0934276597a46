// SPDX-License-Identifier: GPL-2.0-only

// Gives each column of a header its role: the user's, or else the one that its heading names.

#include "io/read/headings.h"

#include <algorithm>

namespace ns3::delaysched
{

namespace
{

/// Gives the role to the column that the user names, if there is one.
void
Assign(const ColumnRole& role, const std::string& wanted, std::vector<SheetColumn>& columns)
{
    const Phrase asked = PhraseOf(wanted);
    // The user's own brackets come first: depth=Tiefe (ft)
    const bool withUnit = Spelling(asked, true) != Spelling(asked, false);
    // As written; then in any case; then whatever its brackets hold.
    for (const int leniency : {0, 1, 2})
    {
        for (SheetColumn& column : columns)
        {
            const Phrase phrase = PhraseOf(column.heading);
            const std::string spelling = Spelling(phrase, leniency < 2);
            if (leniency == 0 ? column.heading == wanted
                              : !spelling.empty() && spelling == Spelling(asked, leniency < 2))
            {
                column = GivenColumn(column, role, withUnit ? asked : phrase);
                return;
            }
        }
    }
    if (const size_t number = ColumnNumberIn(wanted); number > 0 && number <= columns.size())
    {
        SheetColumn& column = columns[number - 1];
        column = GivenColumn(column, role, withUnit ? asked : PhraseOf(column.heading));
    }
}

} // namespace

size_t
ColumnNumberIn(const std::string& wanted)
{
    const std::string digits = Spelling(PhraseOf(wanted), false);
    const bool number = !digits.empty() && digits.size() <= 3 &&
                        digits.find_first_not_of("0123456789") == std::string::npos;
    return number && wanted.rfind(digits, 0) == 0 ? std::stoul(digits) : 0;
}

std::vector<SheetColumn>
RecogniseHeadings(const std::vector<std::string>& headings,
                  SheetKind sheet,
                  const std::map<std::string, std::string>& given)
{
    std::vector<SheetColumn> columns;
    for (const std::string& heading : headings)
    {
        columns.push_back(ReadHeading(heading, sheet, columns));
    }
    // Where a height is all that tells the depth, to leave out the depth is to leave out that.
    const bool flat = given.count("depth") > 0 && given.at("depth").empty() &&
                      std::none_of(columns.begin(), columns.end(), [](const SheetColumn& column) {
                          return column.role == "depth";
                      });
    for (SheetColumn& column : columns)
    {
        if (given.count(column.role) > 0 || (flat && column.role == "z"))
        {
            column = {column.index, column.heading};
        }
    }
    for (const ColumnRole& role : ColumnRoles())
    {
        if (role.sheet == sheet && given.count(role.key) > 0 && !given.at(role.key).empty())
        {
            Assign(role, given.at(role.key), columns);
        }
    }
    return columns;
}

} // namespace ns3::delaysched
