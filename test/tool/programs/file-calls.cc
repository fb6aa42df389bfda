// SPDX-License-Identifier: GPL-2.0-only

// Reaches the files of test_wrappers.py's project in each of the C library's ways, and fails on
// the first that does not behave as it does by hand.

#include <climits>
#include <cstdlib>
#include <dlfcn.h>
#include <fcntl.h>
#include <filesystem>
#include <iostream>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition)                                                                           \
    if (!(condition))                                                                              \
    {                                                                                              \
        std::cerr << "failed: " #condition "\n";                                                   \
        std::exit(1);                                                                              \
    }

// What stat() and its kin become in a program that was built for glibc before 2.33.
#ifdef __x86_64__
#define OLD(name) ".symver " #name ", " #name "@GLIBC_2.2.5"
__asm__(OLD(__xstat) "\n" OLD(__lxstat64) "\n.symver __fxstatat, __fxstatat@GLIBC_2.4");
#else
#define OLD(name) ".symver " #name ", " #name "@GLIBC_2.17"
__asm__(OLD(__xstat) "\n" OLD(__lxstat64) "\n" OLD(__fxstatat));
#endif
int OldStat(int, const char*, struct stat*) __asm__("__xstat");
int OldLinkStat(int, const char*, struct stat*) __asm__("__lxstat64");
int OldStatAt(int, int, const char*, struct stat*, int) __asm__("__fxstatat");

namespace
{

namespace fs = std::filesystem;

bool
Succeeds(pid_t child)
{
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}

void
CheckOldAndFortified()
{
    struct stat status;
    CHECK(OldStat(0, "my.cfg", &status) == 0 && status.st_size == 3);
    CHECK(OldLinkStat(0, "data", &status) == 0 && S_ISDIR(status.st_mode));
    CHECK(OldStatAt(0, AT_FDCWD, "data/one.txt", &status, 0) == 0 && status.st_size == 2);
    CHECK(syscall(SYS_newfstatat, AT_FDCWD, "my.cfg", &status, 0) == 0);

    // Values that the compiler cannot know make it call __open_2() and the like.
    const volatile int flags = O_RDONLY;
    const volatile size_t size = PATH_MAX;
    char folder[PATH_MAX];
    char file[PATH_MAX];
    char link[PATH_MAX] = "";
    CHECK(open("my.cfg", flags) >= 0 && openat(AT_FDCWD, "data/one.txt", flags) >= 0);
    CHECK(getcwd(folder, size) && realpath("data/../my.cfg", file));
    CHECK(fs::path(folder) / "my.cfg" == file && fs::exists(file));
    CHECK(readlink("/proc/self/cwd", link, size) > 0 && fs::path(link) == folder);
}

void
CheckChanges()
{
    const int file = open("data/one.txt", O_RDONLY);
    CHECK(fchmod(file, 0600) == 0 && fs::status("data/one.txt").permissions() == fs::perms(0600));
    CHECK(std::system(("rm -f '" + fs::canonical("results").string() + "'/*.csv").c_str()) == 0);
    CHECK(fs::is_empty("results"));

    const sockaddr_un address{AF_UNIX, "data/socket"};
    const auto* const at = reinterpret_cast<const sockaddr*>(&address);
    const int server = socket(AF_UNIX, SOCK_STREAM, 0);
    CHECK(bind(server, at, sizeof address) == 0 && listen(server, 1) == 0);
    CHECK(connect(socket(AF_UNIX, SOCK_STREAM, 0), at, sizeof address) == 0);
}

void
CheckStarts()
{
    CHECK(dlopen("./x.so", RTLD_NOW) && fs::copy_file("x.so", "y.so") &&
          dlopen("./y.so", RTLD_NOW));
    pid_t child = fork();
    if (child == 0)
    {
        execl("./calls", "calls", "again", nullptr);
        _exit(1);
    }
    CHECK(Succeeds(child));

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    const std::string target = fs::absolute("data/one.txt");
    posix_spawn_file_actions_addopen(&actions, 1, target.c_str(), O_WRONLY | O_TRUNC, 0);
    posix_spawn_file_actions_addchdir_np(&actions, fs::absolute("data").c_str());
    std::string words[] = {"calls", "again"};
    char* arguments[] = {words[0].data(), words[1].data(), nullptr};
    CHECK(posix_spawn(&child, "../calls", &actions, nullptr, arguments, nullptr) == 0);
    CHECK(Succeeds(child) && fs::is_empty("data/one.txt"));

    const std::string command = "rm -r '" + fs::absolute("scripts").string() + "'";
    CHECK(clearenv() == 0 && std::system(command.c_str()) == 0 && !fs::exists("scripts"));
}

} // namespace

int
main(int count, char**)
{
    if (count == 1)
    {
        CheckOldAndFortified();
        CheckChanges();
        CheckStarts();
    }
}
