package hermes.sql.clients;

/** What an application does with one client. It notes all that it sees, and throws at what it does not expect. */
interface Flow {
    void run(Endpoint at, Transcript seen) throws Exception;
}
