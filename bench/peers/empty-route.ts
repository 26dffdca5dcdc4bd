/** A Fastify server whose one route parses a JSON body and answers {}. */
import Fastify from 'fastify';

const app = Fastify().post('/v1/fit', () => ({}));
process.stderr.write(`Listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}\n`);
