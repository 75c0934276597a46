// SPDX-License-Identifier: GPL-2.0-only

#include "workers.h"

#include "ns3/delay-sched-types.h"

#include <array>
#include <csignal>
#include <cstring>
#include <list>
#include <map>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>

namespace ns3::delaysched
{

namespace
{

// An answer's last byte says what it is, so a worker that dies midway is noticed.
constexpr char RESULT = '\1';
constexpr char INPUT_ERROR = '\2';
constexpr char LIMIT_ERROR = '\3';

std::string
AnswerOf(const std::function<std::string()>& produce)
{
    try
    {
        return produce() + RESULT;
    }
    catch (const InputError& error)
    {
        return std::string(error.what()) + INPUT_ERROR;
    }
    catch (const std::exception& error)
    {
        return std::string(error.what()) + LIMIT_ERROR;
    }
}

std::string
Unpack(std::string answer, size_t index)
{
    const char kind = answer.empty() ? '\0' : answer.back();
    answer.resize(answer.size() - (answer.empty() ? 0 : 1));
    if (kind == RESULT)
    {
        return answer;
    }
    const std::string place = "point " + std::to_string(index + 1) + ": ";
    if (kind == INPUT_ERROR)
    {
        throw InputError(place + answer);
    }
    throw LimitError(place + (kind == LIMIT_ERROR ? answer : "its process was killed"));
}

class Worker
{
  public:
    Worker(size_t index, int privateFile, const std::function<std::string(size_t)>& produce)
        : m_index(index)
    {
        std::array<int, 2> ends{};
        m_process = pipe(ends.data()) == 0 ? fork() : -1;
        if (m_process < 0)
        {
            throw LimitError(std::string("cannot start a process: ") + std::strerror(errno));
        }
        if (m_process == 0)
        {
            close(privateFile);
            close(ends[0]);
            _exit(WriteAll(ends[1], AnswerOf([&] { return produce(index); })) ? 0 : 1);
        }
        close(ends[1]);
        m_pipe = ends[0];
    }

    ~Worker()
    {
        close(m_pipe);
        kill(m_process, SIGKILL);
        waitpid(m_process, nullptr, 0);
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    size_t Index() const
    {
        return m_index;
    }

    int Pipe() const
    {
        return m_pipe;
    }

    std::string ReadAnswer() const
    {
        std::string answer;
        std::array<char, 4096> chunk{};
        for (ssize_t size = 1; size > 0 || (size < 0 && errno == EINTR);)
        {
            size = read(m_pipe, chunk.data(), chunk.size());
            answer.append(chunk.data(), std::max<ssize_t>(0, size));
        }
        return answer;
    }

  private:
    size_t m_index;
    pid_t m_process;
    int m_pipe;
};

} // namespace

bool
WriteAll(int file, const std::string& text)
{
    for (size_t done = 0; done < text.size();)
    {
        const ssize_t size = write(file, &text[done], text.size() - done);
        if (size < 0 && errno != EINTR)
        {
            return false;
        }
        done += std::max<ssize_t>(0, size);
    }
    return true;
}

void
RunInProcesses(size_t first,
               size_t end,
               unsigned processes,
               int privateFile,
               const std::function<std::string(size_t)>& produce,
               const std::function<void(size_t, const std::string&)>& consume)
{
    std::list<Worker> workers;
    std::map<size_t, std::string> answers;
    for (size_t started = first, consumed = first; consumed < end;)
    {
        while (started < end && workers.size() < std::max(1U, processes))
        {
            workers.emplace_back(started++, privateFile, produce);
        }
        std::vector<pollfd> pipes;
        for (const Worker& worker : workers)
        {
            pipes.push_back({worker.Pipe(), POLLIN, 0});
        }
        poll(pipes.data(), pipes.size(), -1);
        auto worker = workers.begin();
        for (const pollfd& state : pipes)
        {
            if (state.revents != 0)
            {
                answers[worker->Index()] = worker->ReadAnswer();
            }
            worker = state.revents != 0 ? workers.erase(worker) : std::next(worker);
        }
        for (; answers.count(consumed) > 0; ++consumed)
        {
            consume(consumed, Unpack(answers.extract(consumed).mapped(), consumed));
        }
    }
}

} // namespace ns3::delaysched
