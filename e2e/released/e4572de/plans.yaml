openapi: 3.1.0
info: { title: Plans, version: '1' }
servers: [{ url: 'https://plans.example' }]
paths:
  /plans:
    post:
      operationId: addPlan
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Plan' } } }
      responses:
        '201':
          description: The plan
          content: { application/json: { schema: { $ref: '#/components/schemas/Plan' } } }
  /plans/{id}:
    get:
      operationId: getPlan
      parameters: [{ in: path, name: id, required: true, schema: { type: integer } }]
      responses:
        '200':
          description: The plan
          content: { application/json: { schema: { $ref: '#/components/schemas/Plan' } } }
components:
  schemas:
    Plan:
      type: object
      required: [id, title, due, price, place, step]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string, examples: [Move house] }
        due: { type: string, format: date-time }
        price: { $ref: '#/components/schemas/Price' }
        place: { type: array, prefixItems: [{ type: number }, { type: number }], minItems: 1, items: false }
        step: { $ref: '#/components/schemas/Step' }
    Price:
      allOf:
        - type: object
          required: [amount]
          properties: { amount: { type: number, multipleOf: 0.1 } }
          additionalProperties: false
        - type: object
          properties: { currency: { enum: [EUR, USD] } }
          additionalProperties: false
    Step:
      oneOf:
        - type: object
          required: [kind, at]
          properties: { kind: { const: task }, at: { type: string, format: date-time } }
        - type: object
          required: [kind, steps]
          properties:
            kind: { const: group }
            steps: { type: array, items: { $ref: '#/components/schemas/Step' } }
