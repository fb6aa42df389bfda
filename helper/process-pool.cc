// SPDX-License-Identifier: GPL-2.0-only

#include "process-pool.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <poll.h>
#include <sys/wait.h>
#include <system_error>
#include <thread>
#include <unistd.h>

#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

namespace ns3::stochastic
{
namespace
{

// A child's message ends with one of these, which tells it from a task that called exit(0).
constexpr char RETURNED = 'R';
constexpr char THREW = 'T';

struct Child
{
    size_t index;
    pid_t pid;
    int pipe;
    std::string message;
};

void
FlushOutput()
{
    std::cout.flush();
    std::clog.flush();
    std::fflush(nullptr);
}

[[noreturn]] void
Serve(int pipe, const std::function<std::string(size_t)>& task, size_t index)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    std::string message;
    try
    {
        message = task(index) + RETURNED;
    }
    catch (const std::exception& error)
    {
        message = std::string("error: ") + error.what() + THREW;
    }
    catch (...)
    {
        message = std::string("it threw an exception") + THREW;
    }
    FlushOutput();
    FILE* out = fdopen(pipe, "w");
    const bool sent = out && std::fwrite(message.data(), message.size(), 1, out) == 1;
    // Not exit(): the parent's static objects are not ours to destroy.
    _exit(out && std::fclose(out) == 0 && sent ? 0 : 1);
}

Child
Start(const std::function<std::string(size_t)>& task, size_t index)
{
    FlushOutput(); // or the child would write what is buffered once more
    std::array<int, 2> ends{};
    const pid_t pid = pipe(ends.data()) == 0 ? fork() : -1;
    if (pid < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot start a replication");
    }
    if (pid == 0)
    {
        close(ends[0]);
        Serve(ends[1], task, index);
    }
    close(ends[1]);
    return {index, pid, ends[0], {}};
}

/// @return whether the child has closed its pipe
bool
ReadSome(Child& child)
{
    std::array<char, 65536> buffer{};
    const ssize_t count = read(child.pipe, buffer.data(), buffer.size());
    if (count > 0)
    {
        child.message.append(buffer.data(), count);
    }
    return count == 0 || (count < 0 && errno != EINTR);
}

ProcessOutcome
Finish(const Child& child)
{
    close(child.pipe);
    int status = 0;
    while (waitpid(child.pid, &status, 0) < 0 && errno == EINTR)
    {
    }
    if (WIFSIGNALED(status))
    {
        return {"", std::string("it was ended by a signal: ") + strsignal(WTERMSIG(status))};
    }
    if (WEXITSTATUS(status) != 0 || child.message.empty())
    {
        return {"",
                "it exited with status " + std::to_string(WEXITSTATUS(status)) + " and no result"};
    }
    const std::string body = child.message.substr(0, child.message.size() - 1);
    return child.message.back() == RETURNED ? ProcessOutcome{body, ""} : ProcessOutcome{"", body};
}

} // namespace

unsigned
CountCores()
{
#ifdef __linux__
    if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0)
    {
        return CPU_COUNT(&cores);
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

std::vector<ProcessOutcome>
RunInProcesses(size_t count,
               unsigned workers,
               const std::function<std::string(size_t)>& task,
               const std::function<void(uint64_t)>& progress)
{
    std::vector<ProcessOutcome> outcomes(count);
    std::vector<Child> children;
    for (size_t started = 0, finished = 0; finished < count;)
    {
        while (started < count && children.size() < workers)
        {
            children.push_back(Start(task, started++));
        }
        std::vector<pollfd> pipes;
        pipes.reserve(children.size());
        for (const auto& child : children)
        {
            pipes.push_back({child.pipe, POLLIN, 0});
        }
        poll(pipes.data(), pipes.size(), -1);
        for (size_t i = children.size(); i-- > 0;)
        {
            if (pipes[i].revents != 0 && ReadSome(children[i]))
            {
                outcomes[children[i].index] = Finish(children[i]);
                children.erase(children.begin() + static_cast<ptrdiff_t>(i));
                ++finished;
            }
        }
        if (progress)
        {
            progress(finished);
        }
    }
    return outcomes;
}

} // namespace ns3::stochastic
