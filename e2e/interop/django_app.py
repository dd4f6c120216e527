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
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import permissions, routers, serializers, viewsets
from rest_framework.authtoken.views import obtain_auth_token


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


router = routers.SimpleRouter()
router.register("notes", NoteViewSet)
urlpatterns = [
    path("spec.json", SpectacularJSONAPIView.as_view()),
    path("api/token/", obtain_auth_token),
    path("api/", include(router.urls)),
]

call_command("migrate", verbosity=0)
with connection.schema_editor() as editor:
    editor.create_model(Note)
User.objects.create_user("ada", password="opensesame")
call_command("runserver", f"127.0.0.1:{port}", use_reloader=False)
