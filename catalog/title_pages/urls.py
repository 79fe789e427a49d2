from django.urls import path

from catalog.title_pages.views import checking, piles

app_name = "title_pages"
urlpatterns = [
    path("title-pages/", checking.photograph, name="photograph"),
    path("title-pages/typed/", checking.typed, name="typed"),
    path("title-pages/pictures/<int:number>/", checking.picture, name="picture"),
    path("title-pages/<int:number>/", checking.check, name="check"),
    path("title-pages/<int:number>/reading/", checking.reading, name="reading"),
    path("title-pages/<int:number>/add/", checking.add_pages, name="add-pages"),
    path("title-pages/<int:number>/discard/", checking.discard, name="discard"),
    path("title-pages/<int:number>/take/", piles.take, name="take"),
    path("piles/", piles.piles, name="piles"),
    path("piles/<int:number>/", piles.pile, name="pile"),
    path("piles/<int:number>/gifts/", piles.gifts, name="gifts"),
    path("piles/<int:number>/add/", piles.add_gift, name="add-gift"),
]
