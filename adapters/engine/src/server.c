#include <ssk/engine/server.h>

#include <ssk/engine/request.h>

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* A message of one byte, with room for a descriptor beside it. See unix(7), SCM_RIGHTS. */
typedef struct descriptor_message {
    char byte;
    struct iovec data;
    _Alignas(struct cmsghdr) char rights[CMSG_SPACE(sizeof(int))];
    struct msghdr header;
} descriptor_message;

static void init_message(descriptor_message *message)
{
    *message = (descriptor_message){.data = {&message->byte, 1},
                                    .header = {.msg_iov = &message->data,
                                               .msg_iovlen = 1,
                                               .msg_control = message->rights,
                                               .msg_controllen = sizeof message->rights}};
}

static void send_descriptor(int control, int descriptor)
{
    descriptor_message message;
    init_message(&message);
    struct cmsghdr *rights = (struct cmsghdr *)message.rights;
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(sizeof descriptor);
    memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
    while (sendmsg(control, &message.header, MSG_NOSIGNAL) < 0 && errno == EINTR) {
    }
}

/* Returns -1 once the control socket has closed. */
static int receive_descriptor(int control)
{
    descriptor_message message;
    init_message(&message);
    ssize_t count = 0;
    while ((count = recvmsg(control, &message.header, 0)) < 0 && errno == EINTR) {
    }
    const struct cmsghdr *rights = count == 1 ? CMSG_FIRSTHDR(&message.header) : NULL;
    int descriptor = -1;
    if (rights && rights->cmsg_type == SCM_RIGHTS) {
        memcpy(&descriptor, CMSG_DATA(rights), sizeof descriptor);
    }
    return descriptor;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static ssk_run_ending wait_for(pid_t process)
{
    int status = 0;
    struct rusage usage = {0};
    while (wait4(process, &status, 0, &usage) < 0 && errno == EINTR) {
    }
    return (ssk_run_ending){status, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)};
}

/* Returns 0, or an errno. Whatever the engine's library prints must stay out of our results. */
static int start(ssk_server *server, const char *program)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return errno;
    }
    posix_spawn_file_actions_t actions;
    char *arguments[] = {(char *)program, "--serve", NULL};
    pid_t process = 0;
    int fault = posix_spawn_file_actions_init(&actions);
    if (!fault) {
        fault = posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
        fault = fault ? fault
                      : posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        fault = fault ? fault : posix_spawn(&process, program, &actions, NULL, arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    if (fault) {
        close(ends[0]);
    } else {
        *server = (ssk_server){process, ends[0]};
    }
    return fault;
}

ssk_status ssk_server_begin_run(ssk_server *server, const char *program, int *socket,
                                ssk_error *error)
{
    int ends[2];
    const int fault = server->process ? 0 : start(server, program);
    if (fault || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return SSK_FAIL(error, SSK_FAILED, "cannot start %.400s: %s", program,
                        strerror(fault ? fault : errno));
    }
    send_descriptor(server->control, ends[1]);
    close(ends[1]);
    *socket = ends[0];
    return SSK_OK;
}

ssk_run_ending ssk_server_end_run(ssk_server *server)
{
    ssk_run_ending ending;
    ssize_t count = 0;
    while ((count = recv(server->control, &ending, sizeof ending, MSG_WAITALL)) < 0 &&
           errno == EINTR) {
    }
    return count == sizeof ending ? ending : (ssk_run_ending){ssk_server_stop(server), 0};
}

int ssk_server_stop(ssk_server *server)
{
    if (!server->process) {
        return 0;
    }
    shutdown(server->control, SHUT_RDWR);
    close(server->control);
    const ssk_run_ending ending = wait_for(server->process);
    *server = (ssk_server){0};
    return (int)ending.wait_status;
}

/* The copy holds the other end of `lifeline` until it ends. Should the control socket close first,
 * ssksim has given up, or is gone. */
static void watch_run(pid_t copy, int lifeline)
{
    struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {lifeline, POLLIN, 0}};
    while (poll(watched, 2, -1) < 0 && errno == EINTR) {
    }
    if (watched[0].revents) {
        kill(copy, SIGKILL);
    }
    const ssk_run_ending ending = wait_for(copy);
    ssk_bytes_write(STDIN_FILENO, &ending, sizeof ending);
}

bool ssk_server_fork_for_runs(void)
{
    const pid_t server = getpid();
    for (int socket = 0; (socket = receive_descriptor(STDIN_FILENO)) >= 0;) {
        int lifeline[2];
        const pid_t copy = pipe(lifeline) == 0 ? fork() : -1;
        if (copy < 0) {
            perror("cannot make a process for a run");
            return false;
        }
        if (copy == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            close(lifeline[0]);
            return getppid() == server && dup2(socket, STDIN_FILENO) >= 0 && close(socket) == 0;
        }
        close(socket);
        close(lifeline[1]);
        watch_run(copy, lifeline[0]);
        close(lifeline[0]);
    }
    return false;
}
