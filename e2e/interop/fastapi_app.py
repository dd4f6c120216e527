from datetime import datetime

from fastapi import Depends, FastAPI, Form, HTTPException, Response, UploadFile
from fastapi.responses import JSONResponse, PlainTextResponse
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


class Address(BaseModel):
    address_1: str
    zip_code: str


class NewMember(BaseModel):
    first_name: str
    home_address: Address
    scores_by_game: dict[str, int]


class Member(NewMember):
    member_id: int


class Taken(BaseModel):
    taken_name: str


members: list[Member] = []


@app.post("/members", response_model=Member, responses={409: {"model": Taken}})
def add_member(new: NewMember):
    if any(member.first_name == new.first_name for member in members):
        return JSONResponse({"taken_name": new.first_name}, 409)
    members.append(Member(member_id=len(members) + 1, **new.dict()))
    return members[-1]


@app.get("/members", response_model=list[Member])
def list_members(first_name: str):
    return [member for member in members if member.first_name == first_name]


@app.get("/members/{member_id}", response_model=Member)
def read_member(member_id: int):
    return members[member_id - 1]


@app.patch("/members/{member_id}", response_model=Member)
def rename_member(member_id: int, first_name: str = Form()):
    members[member_id - 1].first_name = first_name
    return members[member_id - 1]
