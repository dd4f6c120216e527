from datetime import datetime

from fastapi import Depends, FastAPI, Form, HTTPException, Response, UploadFile
from fastapi.responses import PlainTextResponse
from fastapi.security import OAuth2PasswordBearer, OAuth2PasswordRequestForm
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


class Token(BaseModel):
    access_token: str


@app.post("/token", response_model=Token)
def sign_in(form: OAuth2PasswordRequestForm = Depends()):
    if form.password != "a&b c":
        raise HTTPException(400, "Wrong password")
    return Token(access_token=form.username)


@app.get("/me", response_model=list[str])
def read_me(token: str = Depends(OAuth2PasswordBearer("token"))):
    return [token]
