import { ApiRequest, requestGroup, typed } from 'http://127.0.0.1:4522/request-group.min.js'
import { devtools } from 'http://127.0.0.1:4522/request-group-devtools.min.js'

class GetUser extends ApiRequest {
  static method = 'GET'
  static path = '/users/{id}'
  static response = typed()
}

class GetPrivate extends ApiRequest {
  static method = 'GET'
  static path = '/private'
}

const api = devtools(requestGroup({ baseUrl: 'http://127.0.0.1:4523' }, [GetUser, GetPrivate]))

const user = await api.send(new GetUser({ params: { id: 1 } }))
document.querySelector('#allowed').textContent = `Hello, ${user.name}`

const { error } = await api.trySend(new GetPrivate())
document.querySelector('#refused').textContent = `${error.name}: ${error.message}`
