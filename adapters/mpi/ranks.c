#include <ssk/engine/ranks.h>

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdlib.h>

/* Not every MPI can be called from two threads at once. */
static pthread_mutex_t mpi_mutex = PTHREAD_MUTEX_INITIALIZER;

static bool start(int *rank, int *count)
{
    int level = 0;
    return MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level) == MPI_SUCCESS &&
           level >= MPI_THREAD_SERIALIZED && MPI_Comm_rank(MPI_COMM_WORLD, rank) == MPI_SUCCESS &&
           MPI_Comm_size(MPI_COMM_WORLD, count) == MPI_SUCCESS;
}

static bool send_to(int to, ssk_bytes bytes)
{
    pthread_mutex_lock(&mpi_mutex);
    const bool sent = bytes.size <= INT_MAX && MPI_Send(bytes.data, (int)bytes.size, MPI_BYTE, to,
                                                        0, MPI_COMM_WORLD) == MPI_SUCCESS;
    pthread_mutex_unlock(&mpi_mutex);
    return sent;
}

static void end_all(int status)
{
    MPI_Abort(MPI_COMM_WORLD, status);
}

static bool poll_from(int from, ssk_bytes *bytes)
{
    int found = 0;
    int size = 0;
    MPI_Status status;
    pthread_mutex_lock(&mpi_mutex);
    MPI_Iprobe(from, 0, MPI_COMM_WORLD, &found, &status);
    if (found) {
        MPI_Get_count(&status, MPI_BYTE, &size);
        *bytes = (ssk_bytes){malloc((size_t)size + 1), (size_t)size};
        if (!bytes->data) {
            end_all(EXIT_FAILURE);
        }
        MPI_Recv(bytes->data, size, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    pthread_mutex_unlock(&mpi_mutex);
    return found;
}

static void finish(void)
{
    MPI_Finalize();
}

__attribute__((visibility("default")))
const ssk_ranks ssk_mpi_ranks = {start, send_to, poll_from, finish, end_all};
