"""Django REST framework with drf-spectacular, in one file: python django_app.py PORT FOLDER"""
import sys

import django
from django.conf import settings

port, folder = sys.argv[1:]
settings.configure(
    SECRET_KEY="test",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    MEDIA_ROOT=folder,
    MEDIA_URL="/media/",
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder}/db.sqlite3"}},
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "rest_framework.authtoken"],
    REST_FRAMEWORK={
        "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
        "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.TokenAuthentication"],
        "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
        "PAGE_SIZE": 10,
    },
)
django.setup()

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection, models
from django.urls import include, path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import generics, parsers, permissions, routers, serializers, viewsets
from rest_framework.authtoken.views import obtain_auth_token
from rest_framework.response import Response


class Note(models.Model):
    title = models.CharField(max_length=50, unique=True)
    email = models.EmailField(blank=True)
    attachment = models.FileField(null=True, blank=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "notes"
        ordering = ["id"]


class NoteSerializer(serializers.ModelSerializer):
    class Meta:
        model = Note
        fields = "__all__"


class NoteViewSet(viewsets.ModelViewSet):
    queryset = Note.objects.all()
    serializer_class = NoteSerializer
    permission_classes = [permissions.IsAuthenticated]


class Member(models.Model):
    member_id = models.AutoField(primary_key=True)
    first_name = models.CharField(max_length=50)
    home_address = models.JSONField()
    scores_by_game = models.JSONField()

    class Meta:
        app_label = "notes"


class AddressSerializer(serializers.Serializer):
    address_1 = serializers.CharField()
    zip_code = serializers.CharField()


class MemberSerializer(serializers.ModelSerializer):
    home_address = AddressSerializer()
    scores_by_game = serializers.DictField(child=serializers.IntegerField())

    class Meta:
        model = Member
        fields = "__all__"

    def create(self, fields):
        return Member.objects.create(**fields)


class TakenSerializer(serializers.Serializer):
    taken_name = serializers.CharField()


class RenameSerializer(serializers.Serializer):
    first_name = serializers.CharField()


class Members(generics.CreateAPIView):
    serializer_class = MemberSerializer
    pagination_class = None

    @extend_schema(operation_id="add_member", responses={201: MemberSerializer, 409: TakenSerializer})
    def post(self, request):
        name = request.data["first_name"]
        if Member.objects.filter(first_name=name):
            return Response({"taken_name": name}, 409)
        return self.create(request)

    @extend_schema(
        operation_id="list_members",
        parameters=[OpenApiParameter("first_name", str, required=True)],
        responses=MemberSerializer(many=True),
    )
    def get(self, request):
        found = Member.objects.filter(first_name=request.query_params["first_name"])
        return Response(MemberSerializer(found, many=True).data)


class OneMember(generics.RetrieveAPIView):
    queryset = Member.objects.all()
    serializer_class = MemberSerializer
    lookup_field = "member_id"
    parser_classes = [parsers.FormParser]

    @extend_schema(operation_id="read_member")
    def get(self, request, member_id):
        return self.retrieve(request)

    @extend_schema(operation_id="rename_member", request=RenameSerializer)
    def patch(self, request, member_id):
        Member.objects.filter(member_id=member_id).update(first_name=request.data["first_name"])
        return self.retrieve(request)


router = routers.SimpleRouter()
router.register("notes", NoteViewSet)
urlpatterns = [
    path("spec.json", SpectacularJSONAPIView.as_view()),
    path("api/token/", obtain_auth_token),
    path("api/members/", Members.as_view()),
    path("api/members/<int:member_id>/", OneMember.as_view()),
    path("api/", include(router.urls)),
]

call_command("migrate", verbosity=0)
with connection.schema_editor() as editor:
    editor.create_model(Note)
    editor.create_model(Member)
User.objects.create_user("ada", password="opensesame")
call_command("runserver", f"127.0.0.1:{port}", use_reloader=False)
