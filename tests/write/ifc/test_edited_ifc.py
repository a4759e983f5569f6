"""Writing into our own foundation.ifc after somebody has worked on it."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element as query
import ifcopenshell.util.schema
import pytest
from ifcopenshell.api.root import copy_class, reassign_class

from bim_fundacoes.model.guid import stable_guid
from tests.support.modelled import alone, extent, faults, named, written
from tests.support.small_design import ORIGIN, on_model, small_design, with_model, with_piles


class Edited:
    """A small design's foundation.ifc, open in somebody's program."""

    def __init__(self, folder, schema):
        self.folder, self.design = folder, with_model(small_design(), folder, schema=schema)
        self.file = written(self.design, folder)
        self.history = self.file.by_type("IfcProject")[0].OwnerHistory
        self._count = 0

    def add(self, kind, **attributes):
        """With a GlobalId of the random kind."""
        self._count += 1
        guid = ifcopenshell.guid.compress(f"{self._count:012x}40008{0:015x}")
        return self.file.create_entity(kind, guid, self.history, **attributes)

    def annotate(self, *elements):
        """A property set, a group, a classification and a layer."""
        make = self.file.create_entity
        lot = make("IfcPropertySingleValue", "Lote", None, make("IfcLabel", "A"))
        properties = self.add("IfcPropertySet", Name="Obra", HasProperties=[lot])
        self.add("IfcRelDefinesByProperties", RelatedObjects=elements, RelatingPropertyDefinition=properties)
        self.add("IfcRelAssignsToGroup", RelatedObjects=elements, RelatingGroup=self.add("IfcGroup", Name="Etapa 1"))
        code = make("IfcClassificationReference", None, "2C.02", "Estacas")
        self.add("IfcRelAssociatesClassification", RelatedObjects=elements, RelatingClassification=code)
        make("IfcPresentationLayerAssignment", "FUN", None, [e.Representation.Representations[0] for e in elements])

    def strip(self, *, signature):
        """As a program that exports no property sets does."""
        for kind in ("IfcRelDefinesByProperties", "IfcRelDefinesByType", "IfcRelAssignsToProduct", "IfcTypeObject"):
            for entity in self.file.by_type(kind):
                self.file.remove(entity)
        for entity in self.file.by_type("IfcPropertySetDefinition"):
            self.file.remove(entity)
        for entity in self.file.by_type("IfcRoot") if signature else ():
            entity.OwnerHistory = self.history

    def again(self, design=None):
        """The next round's file, after making sure that it is valid and that a further round changes no byte."""
        self.file.write(str(self.folder / "edited.ifc"))
        design = on_model(design or self.design, self.folder / "edited.ifc")
        file = written(design, self.folder)
        first = (self.folder / "foundation.ifc").read_bytes()
        design.site.model.write_bytes(first)
        written(design, self.folder)
        assert (self.folder / "foundation.ifc").read_bytes() == first
        assert faults(file) == []
        return file


@pytest.fixture(params=["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def edited(request, tmp_path):
    return Edited(tmp_path, request.param)


def names(file, kind="IfcPile"):
    return sorted(each.Name for each in file.by_type(kind))


def annotations(element):
    """What `annotate` gave it."""
    return (
        query.get_pset(element, "Obra", "Lote"),
        [each.RelatingGroup.Name for each in element.HasAssignments if each.is_a("IfcRelAssignsToGroup")],
        [each.RelatingClassification.Name for each in element.HasAssociations if "Classification" in each.is_a()],
        [layer.Name for layer in element.Representation.Representations[0].LayerAssignments],
    )


ANNOTATED = ("A", ["Etapa 1"], ["Estacas"], ["FUN"])


def without_last_pile(design):
    return replace(design, piles=design.piles[:-1])


def test_what_the_user_added_stays_to_the_byte(edited):
    edited.annotate(
        *(named(edited.file, name) for name in ("E2-2", "B2", "E1-1 N1")), edited.file.by_type("IfcSlab")[0]
    )
    edited.add("IfcWall", Name="Muro")
    assert sorted(map(str, edited.again())) == sorted(map(str, edited.file))


def test_a_pile_that_moves_keeps_what_the_user_gave_it_and_one_that_goes_leaves_the_rest(edited):
    edited.annotate(named(edited.file, "E2-1"), named(edited.file, "E2-2"))
    file = edited.again(without_last_pile(with_piles(edited.design, {}, {"x_m": 5.0, "length_m": 12.0})))
    pile = named(file, "E2-1")
    assert (names(file), annotations(pile)) == (["E1-1", "E2-1"], ANNOTATED)
    assert extent(pile, ORIGIN) == pytest.approx([4.8, -0.2, -12.75, 5.2, 0.2, -0.75], abs=0.003)
    assert query.get_pset(pile, "BimFundacoes", "Length_m") == 12
    assert len(pile.IsDefinedBy) == len(named(file, "E1-1").IsDefinedBy) + 1


def test_what_described_only_a_pile_that_goes_leaves_with_it(edited):
    edited.annotate(named(edited.file, "E2-2"))
    file = edited.again(without_last_pile(edited.design))
    assert "Obra" not in names(file, "IfcPropertySet") and not file.by_type("IfcPresentationLayerAssignment")
    assert names(file, "IfcClassificationReference") == ["Estacas"]
    assert names(file, "IfcGroup") == ([] if file.schema == "IFC2X3" else ["Etapa 1"])  # IFC2X3 has no empty group


@pytest.mark.parametrize("same_guid", [False, True])
def test_a_copy_of_our_pile_is_ours_and_is_replaced(edited, same_guid):
    pile = named(edited.file, "E2-2")
    copy = edited.add("IfcPile", Name="Cópia", PredefinedType="FRICTION", ObjectPlacement=pile.ObjectPlacement)
    copy.GlobalId = pile.GlobalId if same_guid else copy.GlobalId
    for relationship in edited.file.get_inverse(pile):
        if relationship.is_a("IfcRelDefines"):
            relationship.RelatedObjects += (copy,)
    assert names(edited.again()) == ["E1-1", "E2-1", "E2-2"]


def test_a_pile_copied_and_another_reclassed_by_an_editor(tmp_path):
    edited = Edited(tmp_path, "IFC4")
    edited.annotate(named(edited.file, "E2-1"))
    copy_class(edited.file, named(edited.file, "E2-2"))
    reassign_class(edited.file, named(edited.file, "B2"), "IfcSlab")
    ifcopenshell.util.schema.reassign_class(edited.file, named(edited.file, "E2-1"), "IfcBuildingElementProxy")
    file = edited.again()
    assert (names(file), names(file, "IfcFooting")) == (["E1-1", "E2-1", "E2-2"], ["B1", "B2", "VE1"])
    assert (names(file, "IfcSlab"), names(file, "IfcBuildingElementProxy")) == (["L1", "L2"], [])
    assert annotations(named(file, "E2-1")) == ANNOTATED


def test_a_column_with_our_properties_pasted_on_it_is_kept(edited):
    for relationship in named(edited.file, "B2").IsDefinedBy:
        if relationship.is_a("IfcRelDefinesByProperties"):
            relationship.RelatedObjects += (edited.file.by_type("IfcColumn")[0],)
    assert names(edited.again(), "IfcColumn") == ["P1", "P1", "P2", "P2"]


def test_elements_stripped_of_their_property_sets_are_known_by_their_signature(edited):
    edited.strip(signature=False)
    file = edited.again(without_last_pile(edited.design))
    assert (names(file), len(names(file, "IfcReinforcingBar"))) == (["E1-1", "E2-1"], 6)


def test_with_no_signature_either_they_and_their_bars_are_known_by_their_guids(edited):
    edited.strip(signature=True)
    file = edited.again(with_piles(edited.design, {"bars": edited.design.piles[0].bars[:1]}))
    assert (names(file), len(names(file, "IfcReinforcingBar"))) == (["E1-1", "E2-1", "E2-2"], 7)
    assert query.get_pset(named(file, "E1-1"), "BimFundacoes", "Kind") == "pile"


def test_the_users_own_pile_keeps_our_type_material_and_storey(edited):
    ours = named(edited.file, "E1-1")
    theirs = edited.add("IfcPile", Name="Grua", PredefinedType="FRICTION")
    theirs.OwnerHistory = ours.OwnerHistory
    ours.ContainedInStructure[0].RelatedElements += (theirs,)
    for relationship in (*ours.HasAssociations, *getattr(ours, "IsTypedBy", ())):
        relationship.RelatedObjects += (theirs,)
    other = edited.add("IfcPile", Name="Vizinha", PredefinedType="FRICTION")
    other.GlobalId = stable_guid("another program's")
    file = edited.again()
    kept = named(file, "Grua")
    assert (names(file), str(kept)) == (["E1-1", "E2-1", "E2-2", "Grua", "Vizinha"], str(theirs))
    assert (query.get_material(kept).Name, query.get_container(kept).Name) == ("Concreto C30", "Pavimento 0")
    assert str(query.get_type(kept)) == str(query.get_type(theirs))


def test_a_pile_in_the_users_assembly_stays_there_and_in_no_storey_as_well(edited):
    pile, assembly = (
        named(edited.file, "E1-1"),
        edited.add("IfcElementAssembly", Name="F1", PredefinedType="NOTDEFINED"),
    )
    listing = pile.ContainedInStructure[0]
    listing.RelatedElements = [assembly if each == pile else each for each in listing.RelatedElements]
    edited.add("IfcRelAggregates", RelatingObject=assembly, RelatedObjects=[pile])
    for file in (edited.again(), written(alone(on_model(edited.design, edited.folder / "edited.ifc")), edited.folder)):
        pile = named(file, "E1-1")
        assert (query.get_aggregate(pile).Name, pile.ContainedInStructure) == ("F1", ())
        assert query.get_container(pile).Name == "Pavimento 0"


def test_an_opening_stays_with_its_cap_and_goes_with_it(edited):
    for name in ("B1", "B2"):
        hole = edited.add("IfcOpeningElement", Name=f"Furo {name}")
        edited.add("IfcRelVoidsElement", RelatingBuildingElement=named(edited.file, name), RelatedOpeningElement=hole)
    file = edited.again(replace(edited.design, caps=edited.design.caps[1:]))
    assert names(file, "IfcOpeningElement") == ["Furo B2"]
    assert named(file, "B2").HasOpenings


def test_the_users_property_set_on_our_type_stays(tmp_path):
    edited = Edited(tmp_path, "IFC4")
    maker = edited.file.create_entity("IfcPropertySingleValue", "Empresa", None, edited.file.createIfcLabel("X"))
    edited.file.by_type("IfcPileType")[0].HasPropertySets += (
        edited.add("IfcPropertySet", Name="Compra", HasProperties=[maker]),
    )
    assert query.get_pset(named(edited.again(), "E1-1"), "Compra", "Empresa") == "X"


def test_the_foundations_alone_keep_what_the_user_gave_them_but_for_groups(edited):
    edited.annotate(named(edited.file, "E2-1"), edited.file.by_type("IfcSlab")[0])
    edited.file.write(str(edited.folder / "edited.ifc"))
    file = written(alone(on_model(edited.design, edited.folder / "edited.ifc")), edited.folder)
    assert annotations(named(file, "E2-1")) == ("A", [], ["Estacas"], ["FUN"])
    assert (names(file, "IfcSlab"), faults(file)) == ([], [])


def test_the_file_of_a_job_with_no_model_comes_back_the_same(tmp_path):
    written(small_design(), tmp_path)
    model = (tmp_path / "foundation.ifc").rename(tmp_path / "model.ifc")
    written(small_design(model=model), tmp_path)
    assert (tmp_path / "foundation.ifc").read_bytes() == model.read_bytes()
