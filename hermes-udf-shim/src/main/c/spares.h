// Open sockets that row functions leave for later statements, which saves them a new connection.
#pragma once

// -1 if there is none.
int spares_take(void);

// Keeps the socket, on which no request may be pending, or closes it if there are enough.
void spares_give(int socket);
