from datetime import datetime

from fastapi import FastAPI, Form, Response, UploadFile
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel

app = FastAPI()


class Item(BaseModel):
    id: int
    at: datetime


@app.get("/items/{id}", response_model=Item)
def read_item(id: int):
    return Item(id=id, at=datetime(2020, 1, 1, 10))


@app.post("/upload")
async def upload(file: UploadFile, note: str = Form()):
    return [file.filename, (await file.read()).decode(), note]


@app.get("/download", response_class=Response)
def download():
    return Response(bytes([0, 255]), media_type="application/pdf")


@app.get("/greeting", response_class=PlainTextResponse)
def greet():
    return "héllo"


@app.post("/login")
def log_in(user: str = Form(), roles: list[str] = Form()):
    return [user, roles]
