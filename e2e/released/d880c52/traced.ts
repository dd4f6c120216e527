import { ApiRequest, requestGroup, typed } from 'request-group'

class GetNote extends ApiRequest<typeof GetNote> {
  static readonly method = 'GET'
  static readonly path = '/notes/{id}'
  static readonly response = typed<{ text: string }>()
}

class AddNote extends ApiRequest<typeof AddNote> {
  static readonly method = 'POST'
  static readonly path = '/notes'
  static readonly body = typed<{ text: string }>()
}

export async function work(baseUrl: string) {
  const api = requestGroup({ baseUrl }, [GetNote, AddNote])
  return {
    read: await api.send(new GetNote({ params: { id: 1 } })),
    added: (await api.trySend(new AddNote({ body: { text: 'Milk' } }))).ok,
    missing: await api.send(new GetNote({ params: { id: 2 } })).catch(({ kind, body }) => ({ kind, body })),
  }
}
