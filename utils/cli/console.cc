// SPDX-License-Identifier: GPL-2.0-only

#include "console.h"

#include "ns3/delay-sched-types.h"

#include <algorithm>
#include <csignal>
#include <ctime>
#include <iostream>
#include <set>
#include <unistd.h>
#include <utility>
#include <vector>

namespace ns3::delaysched
{

namespace
{

constexpr const char* CLEAR_LINE = "\r\033[K";
/// A sweep over drawn sites would have a line for each.
constexpr size_t MOST_NOTES = 20;

std::atomic<bool> g_interrupted{false};
std::atomic<time_t> g_interruptedAt{0};
std::vector<std::string> g_notes;

void
FlushNotes()
{
    for (const std::string& note : std::exchange(g_notes, {}))
    {
        Complain("read", note);
    }
}

bool
OnTerminal()
{
    return isatty(STDERR_FILENO) != 0;
}

void
OnInterrupt(int signal)
{
    // Tools such as timeout send one request twice: to the process, and to its group.
    if (!g_interrupted.exchange(true))
    {
        g_interruptedAt = std::time(nullptr);
    }
    else if (std::time(nullptr) > g_interruptedAt + 1)
    {
        _exit(128 + signal);
    }
}

} // namespace

void
Print(const std::string& text)
{
    FlushNotes();
    std::cerr << (OnTerminal() ? CLEAR_LINE : "");
    if (!(std::cout << text << std::flush))
    {
        throw InputError("standard output cannot be written");
    }
}

void
Complain(const std::string& kind, std::string message)
{
    std::replace_if(
        message.begin(),
        message.end(),
        [](unsigned char byte) { return byte < ' '; },
        ' ');
    std::cerr << (OnTerminal() ? CLEAR_LINE : "") << "delay-sched: " << kind << ": " << message
              << '\n';
}

void
Warn(const std::string& message)
{
    // A sweep reads its scenario once for each setting.
    static std::set<std::string> said;
    if (said.insert(message).second)
    {
        Complain("warning", message);
    }
}

void
Note(const std::string& message)
{
    if (g_notes.size() < MOST_NOTES && std::count(g_notes.begin(), g_notes.end(), message) == 0)
    {
        g_notes.push_back(message);
    }
}

std::function<void(const std::string&)>
ProgressPrinter()
{
    if (!OnTerminal())
    {
        return {};
    }
    return [](const std::string& line) {
        FlushNotes();
        std::cerr << CLEAR_LINE << line << std::flush;
    };
}

void
CatchInterrupts()
{
    std::signal(SIGINT, OnInterrupt);
}

const std::atomic<bool>*
InterruptFlag()
{
    return &g_interrupted;
}

} // namespace ns3::delaysched
