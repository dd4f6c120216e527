// NestJS with @nestjs/swagger. The tests compile it: node main.js PORT
import { randomBytes } from 'node:crypto'
import * as nest from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { FileInterceptor } from '@nestjs/platform-express'
import * as swagger from '@nestjs/swagger'

class Credentials {
  @swagger.ApiProperty() username: string
  @swagger.ApiProperty() password: string
}

class NewNote {
  @swagger.ApiProperty() title: string
}

class Note extends NewNote {
  @swagger.ApiProperty() id: number
}

class NoteChange extends swagger.PartialType(NewNote) {}

const token = randomBytes(20).toString('hex')
const notes = new Map<number, Note>()
let lastId = 0

const signedIn = {
  canActivate: (context: nest.ExecutionContext) =>
    context.switchToHttp().getRequest().headers.authorization === `Bearer ${token}`,
}

@nest.Controller('auth')
class AuthController {
  @nest.Post()
  logIn(@nest.Body() { password }: Credentials) {
    if (password !== 'opensesame') throw new nest.UnauthorizedException()
    return { access_token: token }
  }
}

@nest.Controller('notes')
@nest.UseGuards(signedIn)
@swagger.ApiBearerAuth()
class NotesController {
  @nest.Get()
  @swagger.ApiOkResponse({ type: [Note] })
  list(@nest.Query('page', nest.ParseIntPipe) page: number) {
    return [...notes.values()].slice(10 * (page - 1), 10 * page)
  }

  @nest.Post()
  @swagger.ApiCreatedResponse({ type: Note })
  create(@nest.Body() { title }: NewNote) {
    if ([...notes.values()].some((note) => note.title === title))
      throw new nest.BadRequestException(['title is taken'])
    return notes.set(++lastId, { id: lastId, title }).get(lastId)
  }

  @nest.Patch(':id')
  @swagger.ApiOkResponse({ type: Note })
  change(@nest.Param('id', nest.ParseIntPipe) id: number, @nest.Body() change: NoteChange) {
    return Object.assign(notes.get(id), change)
  }

  @nest.Post(':id/attachment')
  @nest.UseInterceptors(FileInterceptor('file'))
  @swagger.ApiConsumes('multipart/form-data')
  @swagger.ApiBody({ schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } } })
  @swagger.ApiCreatedResponse({ type: String })
  attach(@nest.Param('id') _: number, @nest.UploadedFile() file: any) {
    return `${file.originalname}: ${file.buffer}`
  }

  @nest.Delete(':id')
  remove(@nest.Param('id', nest.ParseIntPipe) id: number) {
    notes.delete(id)
  }
}

@nest.Module({ controllers: [AuthController, NotesController] })
class AppModule {
  readonly name = 'notes'
}

const app = await NestFactory.create(AppModule, { logger: ['error'] })
const config = new swagger.DocumentBuilder().addBearerAuth().build()
swagger.SwaggerModule.setup('docs', app, swagger.SwaggerModule.createDocument(app, config), {
  jsonDocumentUrl: 'spec.json',
})
await app.listen(Number(process.argv[2]), '127.0.0.1')
