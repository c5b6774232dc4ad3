#include "tools/view/http.h"

#include "tools/view/guards.h"
#include "tools/view/routes/routes.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_CONNECTIONS = 400,
    IDLE_SECONDS = 30,
    UPLOAD_SECONDS = 120,
    HEADER_BYTES = 128 * 1024,     /* the URL included, which may hold a score */
    STACK_BYTES = 8 * 1024 * 1024, /* some systems give a thread far less than a program */
};

typedef struct {
    const char *method;
    const char *path; /* a last * stands for one or more characters */
    void (*handle)(request *r);
} route;

static const route routes[] = {
    { "GET", "/", get_page },
    { "GET", "/web/*", get_page_file },
    { "GET", "/about", get_about },
    { "GET", "/files/", get_file_list },
    { "GET", "/files/*", get_file },
    { "GET", "/typed/*", get_typed_text },
    { "GET", "/contents/*", get_contents },
    { "GET", "/score.*", get_picture },
    { "GET", "/find", get_find },
    { "POST", "/convert", post_convert },
    { "POST", "/contents", post_contents },
    { "POST", "/outline", post_outline },
    { "POST", "/places", post_places },
    { "POST", "/timeline", post_timeline },
};

/* A request while its body arrives. */
typedef struct {
    request request;
    const route *route;
    size_t capacity;
    time_t deadline;
    bool is_too_large;
} upload;

static const route *find_route(const char *path)
{
    for (const route *each = routes; each < routes + sizeof routes / sizeof *routes; each++) {
        size_t length = strcspn(each->path, "*");
        if (strncmp(path, each->path, length) == 0 && !path[length] == !each->path[length])
            return each;
    }
    return NULL;
}

static void refuse_size(request *r)
{
    reply_error(r, HTTP_TOO_LARGE, "the upload is over %zu bytes; --max-input raises the limit",
                r->server->max_input);
}

/* Judges a request by its headers, so that a refusal does not wait for the body. */
static bool admit(upload *u, const char *method)
{
    request *r = &u->request;
    const char *length = request_header(r, "Content-Length");
    if (!check_host(r))
        return false;
    bool is_post = u->route && strcmp(u->route->method, "POST") == 0;
    if (!u->route) {
        reply_error(r, MHD_HTTP_NOT_FOUND, "there is no such route");
    } else if (strcmp(strcmp(method, "HEAD") ? method : "GET", u->route->method) != 0) {
        reply_error(r, MHD_HTTP_METHOD_NOT_ALLOWED, "this route takes %s", u->route->method);
        r->reply.allow = is_post ? "POST" : "GET, HEAD";
    } else if ((!is_post || check_same_site(r)) && length &&
               strtoull(length, NULL, 10) > r->server->max_input) {
        refuse_size(r);
    }
    return !r->reply.status;
}

/* False closes the connection. No reply can be sent in the middle of a body. */
static bool receive(upload *u, const char *data, size_t size)
{
    request *r = &u->request;
    if (time(NULL) > u->deadline)
        return false;
    u->is_too_large = u->is_too_large || size > r->server->max_input - r->size;
    if (u->is_too_large)
        return true;
    if (r->size + size > u->capacity) {
        size_t capacity = 2 * r->size + size;
        char *grown = realloc(r->body, capacity);
        if (!grown)
            return false;
        r->body = grown;
        u->capacity = capacity;
    }
    memcpy(r->body + r->size, data, size);
    r->size += size;
    return true;
}

/* Called once for the headers, once for each piece of the body, and once at its end. */
static enum MHD_Result handle(void *user, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **state)
{
    (void)version;
    upload *u = *state;
    if (!u) {
        *state = u = malloc(sizeof *u);
        if (!u)
            return MHD_NO;
        *u = (upload){ .request = { user, connection, .reply.file = -1 },
                       .route = find_route(path),
                       .deadline = time(NULL) + UPLOAD_SECONDS };
        return admit(u, method) ? MHD_YES : reply_send(&u->request);
    }
    size_t arrived = *size;
    *size = 0;
    if (u->request.reply.status)
        return MHD_NO;
    if (arrived)
        return receive(u, data, arrived) ? MHD_YES : MHD_NO;
    u->request.rest = path + strcspn(u->route->path, "*");
    (u->is_too_large ? refuse_size : u->route->handle)(&u->request);
    return reply_send(&u->request);
}

static void forget(void *user, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode reason)
{
    (void)user, (void)connection, (void)reason;
    upload *u = *state;
    if (u)
        free(u->request.body);
    free(u);
    *state = NULL;
}

int http_listen(const char *address, unsigned *port)
{
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } own;
    memset(&own, 0, sizeof own);
    bool is_v6 = strchr(address, ':') != NULL;
    socklen_t size = is_v6 ? sizeof own.v6 : sizeof own.v4;
    in_port_t *own_port = is_v6 ? &own.v6.sin6_port : &own.v4.sin_port;
    own.any.sa_family = is_v6 ? AF_INET6 : AF_INET;
    *own_port = htons((uint16_t)*port);
    errno = EINVAL;
    if (inet_pton(own.any.sa_family, address,
                  is_v6 ? (void *)&own.v6.sin6_addr : (void *)&own.v4.sin_addr) != 1)
        return -1;
    int listener = socket(own.any.sa_family, SOCK_STREAM, 0), on = 1;
    if (listener < 0)
        return -1;
    if (fcntl(listener, F_SETFD, FD_CLOEXEC) != 0 ||
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) != 0 ||
        bind(listener, &own.any, size) != 0 || listen(listener, SOMAXCONN) != 0 ||
        getsockname(listener, &own.any, &size) != 0) {
        int error = errno;
        close(listener);
        errno = error;
        return -1;
    }
    *port = ntohs(*own_port);
    return listener;
}

struct MHD_Daemon *http_start(server *s, int listener)
{
    struct MHD_OptionItem options[] = {
        { MHD_OPTION_LISTEN_SOCKET, listener, NULL },
        { MHD_OPTION_CONNECTION_LIMIT, MOST_CONNECTIONS, NULL },
        { MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, NULL },
        { MHD_OPTION_CONNECTION_MEMORY_LIMIT, HEADER_BYTES, NULL },
        { MHD_OPTION_THREAD_STACK_SIZE, STACK_BYTES, NULL },
        { MHD_OPTION_END, 0, NULL },
    };
    return MHD_start_daemon(MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD, 0, NULL,
                            NULL, handle, s, MHD_OPTION_NOTIFY_COMPLETED, forget, NULL,
                            MHD_OPTION_ARRAY, options, MHD_OPTION_END);
}

void http_stop(struct MHD_Daemon *daemon)
{
    MHD_stop_daemon(daemon);
}
