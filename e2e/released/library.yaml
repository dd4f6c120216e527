openapi: 3.0.3
info: { title: Library, version: '1' }
servers: [{ url: 'https://library.example/v1' }]
paths:
  /books:
    get:
      operationId: listBooks
      parameters:
        - { name: tags, in: query, explode: false, schema: { type: array, items: { type: string } } }
        - {
            name: filter,
            in: query,
            style: deepObject,
            schema: { type: object, properties: { year: { type: integer } } },
          }
        - { name: X-Trace, in: header, schema: { type: string } }
      responses:
        '200':
          {
            description: Books,
            content:
              { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Book' } } } },
          }
    post:
      operationId: addBook
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } } }
      responses:
        '201':
          {
            description: Added,
            content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } },
          }
        '204': { description: Known already }
        '422': { $ref: '#/components/responses/Problem' }
  /books/{id}/cover:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    put:
      operationId: setCover
      requestBody:
        required: true
        content:
          {
            multipart/form-data:
              {
                schema:
                  { type: object, required: [file], properties: { file: { type: string, format: binary } } },
              },
          }
      responses: { '204': { description: Set }, '404': { $ref: '#/components/responses/Problem' } }
    get:
      responses: { '200': { description: The cover, content: { image/png: {} } } }
  /login:
    post:
      operationId: logIn
      requestBody:
        required: true
        content:
          {
            application/x-www-form-urlencoded:
              { schema: { type: object, required: [user], properties: { user: { type: string } } } },
          }
      responses: { '200': { description: A token, content: { text/plain: { schema: { type: string } } } } }
components:
  responses:
    Problem:
      description: A problem
      content:
        {
          application/json:
            { schema: { type: object, required: [title], properties: { title: { type: string } } } },
        }
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        title: { type: string, minLength: 1 }
        state: { $ref: '#/components/schemas/State' }
        added: { type: string, format: date-time }
    State: { type: string, enum: [lent, shelved] }
